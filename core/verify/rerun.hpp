#pragma once

#include <string>

#include "core/verify/check.hpp"
#include "core/verify/result.hpp"

namespace spreadlab {
class ThreadPool;
}

namespace spreadlab::verify {

struct Verdict {
  bool confirmed = false;
  std::string words;  ///< What was confirmed, or where the two runs part.
};

/// Runs a result's scenario again, as far as the first difference. Throws an InputError if that cannot be
/// done, as when this map is not the one that the result was made on.
Verdict rerun(const Result& result, ThreadPool& pool, const OnDay& on_day);

}  // namespace spreadlab::verify
