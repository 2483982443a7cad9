#include "core/compute/random.hpp"

#include <set>

#include "tests/support/catch.hpp"

using namespace spreadlab;

// Random123's headers refuse to compile for WebAssembly.
#ifndef __EMSCRIPTEN__
#include <Random123/philox.h>

TEST_CASE("philox gives the bits of Random123") {
  PhiloxBlock counter{};
  uint64_t key = 0;
  for (int i = 0; i < 1000; ++i) {
    const auto theirs = r123::Philox4x32()({{counter[0], counter[1], counter[2], counter[3]}},
                                           {{static_cast<uint32_t>(key), static_cast<uint32_t>(key >> 32)}});
    counter = philox(counter, key);
    REQUIRE(counter == PhiloxBlock{theirs[0], theirs[1], theirs[2], theirs[3]});
    key = key * 0x10001 + counter[2];
  }
}
#endif

TEST_CASE("streams that differ in any argument share no numbers") {
  std::set<uint64_t> seen;
  for (uint32_t i = 0; i < 32; ++i) {
    Random random(uint64_t{i & 1} << 40, (i & 2) != 0 ? Purpose::kFlights : Purpose::kOther, i >> 2 & 1,
                  i >> 3 & 1, i >> 4);
    for (int k = 0; k < 100; ++k) seen.insert(random.bits());
  }
  CHECK(seen.size() == 3200);
}
