#include "core/base/digest.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <istream>

namespace spreadlab {
namespace {

static_assert(std::endian::native == std::endian::little);

// SplitMix64's finaliser: a bijection in which every input bit reaches every output bit.
uint64_t mix(uint64_t state, uint64_t word) {
  uint64_t z = (state ^ word) + 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

}  // namespace

void Digest::add_bytes(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const size_t filled = length_ % 8;
    const size_t taken = filled == 0 && bytes.size() >= 8 ? 8 : 1;
    if (taken == 8) {
      std::memcpy(&pending_, bytes.data(), 8);
    } else {
      pending_ |= static_cast<uint64_t>(bytes[0]) << (8 * filled);
    }
    bytes = bytes.subspan(taken);
    length_ += taken;
    if (length_ % 8 == 0) {
      state_ = mix(state_, pending_);
      pending_ = 0;
    }
  }
}

uint64_t Digest::value() const { return mix(mix(state_, pending_), length_); }

std::string Digest::hex() const {
  std::string text(16, '0');
  const uint64_t bits = value();
  for (int digit = 0; digit < 16; ++digit) text[digit] = "0123456789abcdef"[(bits >> (60 - 4 * digit)) & 15];
  return text;
}

Digest digest_of(std::istream& in, uint64_t most) {
  Digest digest;
  std::string block(size_t{1} << 16, '\0');
  while (most > 0 && in) {
    in.read(block.data(), static_cast<std::streamsize>(std::min<uint64_t>(most, block.size())));
    digest.add(std::span(block.data(), static_cast<size_t>(in.gcount())));
    most -= in.gcount();
  }
  return digest;
}

}  // namespace spreadlab
