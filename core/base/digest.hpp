#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <span>
#include <string>

namespace spreadlab {

/// A 64-bit digest of raw bits, the same on every target. It shows accidents, not forgeries.
/// The result depends on the bytes alone, not on how they are split over calls.
class Digest {
 public:
  void add_bytes(std::span<const std::byte> bytes);
  template <class T>
  void add(std::span<T> values) {
    add_bytes(std::as_bytes(values));
  }

  uint64_t value() const;
  /// Sixteen hexadecimal digits.
  std::string hex() const;

 private:
  uint64_t state_ = 0;
  uint64_t pending_ = 0;
  uint64_t length_ = 0;
};

/// Of a stream's next bytes, up to `most` of them.
Digest digest_of(std::istream& in, uint64_t most = UINT64_MAX);

}  // namespace spreadlab
