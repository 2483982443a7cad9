#include "core/geo/bytes.hpp"

#include <cmath>
#include <cstring>

#include "core/base/error.hpp"
#include "core/geo/map_file.hpp"

namespace spreadlab {
namespace {

constexpr double kPowersOfTen[] = {1, 10, 100, 1e3, 1e4, 1e5, 1e6};
constexpr int kRawDouble = 7;

}  // namespace

int64_t to_parts_of_km(float km) { return std::llround(double{km} * kPartsPerKm); }

float from_parts_of_km(int64_t parts) { return static_cast<float>(parts) / kPartsPerKm; }

void ByteWriter::whole(uint64_t value) {
  for (; value >= 128; value >>= 7) bytes.push_back(static_cast<char>(value | 128));
  bytes.push_back(static_cast<char>(value));
}

void ByteWriter::integer(int64_t value) {
  whole((static_cast<uint64_t>(value) << 1) ^ static_cast<uint64_t>(value >> 63));
}

void ByteWriter::number(double value) {
  if (value >= 0 && value < 1e15 && value == std::floor(value))
    return whole(2 * static_cast<uint64_t>(value));
  for (int decimals = 0; decimals < kRawDouble; ++decimals) {
    const double digits = std::round(value * kPowersOfTen[decimals]);
    if (std::abs(digits) < 1e15 && digits / kPowersOfTen[decimals] == value) {
      return whole(static_cast<uint64_t>(std::abs(digits)) << 5 | (value < 0 ? 16 : 0) | decimals << 1 | 1);
    }
  }
  whole(kRawDouble << 1 | 1);
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

void ByteWriter::text(std::string_view value) {
  whole(value.size());
  bytes += value;
}

void ByteWriter::point(Point value) {
  integer(to_parts_of_km(value.x_km));
  integer(to_parts_of_km(value.y_km));
}

uint32_t ByteReader::index(uint64_t end) {
  const uint64_t value = whole();
  require(value < end, "a size or index is out of range");
  return static_cast<uint32_t>(value);
}

uint32_t ByteReader::count(size_t least_bytes_each) {
  const uint64_t value = whole();
  require(value <= rest_.size() / least_bytes_each, "a list is longer than the file");
  return static_cast<uint32_t>(value);
}

double ByteReader::number(double least, double most) {
  const uint64_t code = whole();
  const uint64_t decimals = code >> 1 & 7;
  double value = 0;
  if (code % 2 == 0) {
    value = static_cast<double>(code >> 1);
  } else if (decimals == kRawDouble) {
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
  } else {
    value = static_cast<double>(code >> 5) / kPowersOfTen[decimals] * ((code & 16) != 0 ? -1 : 1);
  }
  require(value >= least && value <= most, "a number is out of range");
  return value;
}

std::string ByteReader::text() { return std::string(take(whole())); }

Point ByteReader::point() {
  const Point value{from_parts_of_km(integer()), from_parts_of_km(integer())};
  require(std::abs(value.x_km) <= kMaxExtentKm && std::abs(value.y_km) <= kMaxExtentKm,
          "a position is out of range");
  return value;
}

std::string_view ByteReader::take(uint64_t length) {
  require(length <= rest_.size(), "a part is cut short");
  const std::string_view taken = rest_.substr(0, length);
  rest_.remove_prefix(length);
  return taken;
}

void ByteReader::fail(const char* cause) const {
  throw InputError(where_, std::string("the map is damaged (") + cause + "); download or make it again");
}

}  // namespace spreadlab
