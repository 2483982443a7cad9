#pragma once

#include <array>
#include <cstdint>

namespace spreadlab {

using PhiloxBlock = std::array<uint32_t, 4>;

/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011): 128 random bits for each counter and key.
inline PhiloxBlock philox(PhiloxBlock counter, uint64_t key) {
  auto key_low = static_cast<uint32_t>(key);
  auto key_high = static_cast<uint32_t>(key >> 32);
#pragma GCC unroll 10
  for (int round = 0; round < 10; ++round) {
    const uint64_t first = uint64_t{0xD2511F53} * counter[0];
    const uint64_t second = uint64_t{0xCD9E8D57} * counter[2];
    counter = {static_cast<uint32_t>(second >> 32) ^ counter[1] ^ key_low, static_cast<uint32_t>(second),
               static_cast<uint32_t>(first >> 32) ^ counter[3] ^ key_high, static_cast<uint32_t>(first)};
    key_low += 0x9E3779B9;
    key_high += 0xBB67AE85;
  }
  return counter;
}

/// What random numbers are drawn for. No two purposes share any. Results depend on the values, so add
/// new ones at the end.
enum class Purpose : uint8_t {
  kOther,
  kFlights,
  kPlacement,
  kEnsemble,
  kFit,
  kPeople,
  kVirus,
};

/// A stream of random numbers that depends on its arguments alone, and so not on threads, on the order of
/// work, or on how many numbers other streams gave. Making one costs nothing.
class Random {
 public:
  /// `place` is a cell, an airport or the like. `draw`, below 2^24, tells apart one purpose's streams.
  Random(uint64_t seed, Purpose purpose, uint32_t place = 0, uint32_t step = 0, uint32_t draw = 0)
      : key_(seed), counter_{place, step, static_cast<uint32_t>(purpose) << 24 | draw, 0} {}

  uint64_t bits() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    const PhiloxBlock block = philox(counter_, key_);
    ++counter_[3];
    spare_ = uint64_t{block[3]} << 32 | block[2];
    return uint64_t{block[1]} << 32 | block[0];
  }

  /// Strictly between 0 and 1.
  double uniform() { return (static_cast<double>(static_cast<int64_t>(bits() >> 12)) + 0.5) * 0x1p-52; }

 private:
  uint64_t key_;
  PhiloxBlock counter_;
  uint64_t spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace spreadlab
