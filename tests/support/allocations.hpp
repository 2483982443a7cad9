#pragma once

#include <cstdint>

namespace spreadlab::test {

/// How often any thread has called operator new.
int64_t allocations();

}  // namespace spreadlab::test
