#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/geo/projection.hpp"

namespace spreadlab {

/// Writes the values that map files are made of.
struct ByteWriter {
  std::string bytes;

  /// Seven bits a byte, lowest first.
  void whole(uint64_t value);
  /// 0, -1, 1, -2, ... as the wholes 0, 1, 2, 3, ...
  void integer(int64_t value);
  /// Exact; short for a short decimal.
  void number(double value);
  void text(std::string_view value);
  void point(Point value);
};

/// Reads what ByteWriter wrote. Anything amiss throws an InputError.
class ByteReader {
 public:
  ByteReader(std::string_view bytes, std::string where) : rest_(bytes), where_(std::move(where)) {}

  uint64_t whole() {
    uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
      require(!rest_.empty() && shift < 64, "a number is cut short");
      const auto byte = static_cast<uint8_t>(rest_.front());
      rest_.remove_prefix(1);
      value |= uint64_t{byte & 127U} << shift;
      if (byte < 128) return value;
    }
  }
  /// Under 2^60 either way, so that adding it to a checked value cannot overflow.
  int64_t integer() {
    const uint64_t value = whole();
    require(value >> 61 == 0, "a number is out of range");
    return static_cast<int64_t>(value >> 1) ^ -static_cast<int64_t>(value & 1);
  }
  /// A whole under `end`.
  uint32_t index(uint64_t end);
  /// How many items follow. The bytes left bound it, so a small file cannot ask for much memory.
  uint32_t count(size_t least_bytes_each);
  double number(double least, double most);
  std::string text();
  Point point();
  std::string_view take(uint64_t length);

  bool done() const { return rest_.empty(); }
  void require(bool sound, const char* cause) const {
    if (!sound) fail(cause);
  }

 private:
  [[noreturn]] void fail(const char* cause) const;

  std::string_view rest_;
  std::string where_;
};

int64_t to_parts_of_km(float km);
float from_parts_of_km(int64_t parts);

}  // namespace spreadlab
