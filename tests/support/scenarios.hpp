#pragma once

#include <memory>
#include <string_view>

#include "core/compute/thread_pool.hpp"
#include "core/run/run.hpp"
#include "core/scenario/read.hpp"

namespace spreadlab::test {

/// Errors call it "test.json", and its paths start in `folder`.
inline Scenario scenario(std::string_view json, const std::filesystem::path& folder = {}) {
  return parse_scenario(json, {.where = "test.json", .folder = folder});
}

/// A run on day 0 with its own pool, on the given map instead of the one that the scenario names.
class Trial : private ThreadPool, public Run {
 public:
  Trial(Scenario checked, Map on, int thread_count = 1)
      : ThreadPool(thread_count),
        Run(std::move(checked), std::make_shared<const Map>(std::move(on)), *this) {}
  Trial(std::string_view json, Map on, int thread_count = 1)
      : Trial(test::scenario(json), std::move(on), thread_count) {}
  /// On the scenario's own map.
  explicit Trial(const Scenario& checked, int coarsen = 1) : ThreadPool(1), Run(checked, coarsen, *this) {}
};

}  // namespace spreadlab::test
