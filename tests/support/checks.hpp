#pragma once

#include <vector>

#include "core/verify/check.hpp"
#include "tests/support/catch.hpp"

namespace spreadlab::test {

inline void check_all(const std::vector<verify::Check>& checks) {
  REQUIRE(!checks.empty());
  for (const verify::Check& check : checks) {
    CAPTURE(check.name, check.found, check.expected, check.tolerance);
    CHECK(check.passed());
  }
}

}  // namespace spreadlab::test
