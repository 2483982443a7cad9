#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "core/base/digest.hpp"
#include "core/base/error.hpp"
#include "core/compute/thread_pool.hpp"
#include "core/run/summary.hpp"

/// Each reader has a program with libFuzzer's entry. Any outcome but an InputError or a sound result is a
/// finding.
namespace spreadlab::fuzz {

inline constexpr const char* kSampleMap = "tests/geo/samples/version-1.slmap";

template <class Work>
int allowing_refusal(const Work& work) {
  try {
    work();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}

/// With the digest at its end put right, or hardly any input would get past it.
inline std::string sealed(const uint8_t* data, size_t size) {
  const std::string body(data, data + (size < 16 ? 0 : size - 16));
  Digest digest;
  digest.add(std::span(body));
  return body + digest.hex();
}

/// What was read must also be safe to use.
inline void take_a_step(Run& run) {
  for (const auto& [name, value] : run.simulation().facts()) {
    if (name == "steps_per_day" && value > 200) return;
  }
  run.step(1);
  summary_json(run);
}

}  // namespace spreadlab::fuzz
