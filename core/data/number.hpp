#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace spreadlab {

/// Which decimal mark a file uses. The values combine as bits.
enum DecimalMark : uint8_t { kNoMark = 0, kPoint = 1, kComma = 2, kBothMarks = 3 };

/// Reads a finite number with either decimal mark and any usual thousands separators. "1,234" and
/// "1.234" can mean two things: they follow `mark`, and give nothing unless it is kPoint or kComma.
std::optional<double> parse_number(std::string_view text, DecimalMark mark = kPoint);

/// The mark that `text` proves to be in use: kComma for "0,5" and "1.234.567", kNoMark for "1,234".
DecimalMark decimal_mark_shown(std::string_view text);

/// Empty, or one of the usual words for no value, such as "NA" and "null".
bool is_missing(std::string_view text);

}  // namespace spreadlab
