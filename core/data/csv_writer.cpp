#include "core/data/csv_writer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/data/number.hpp"
#include "core/data/text.hpp"

namespace spreadlab {
namespace {

bool could_be_formula(std::string_view value) {
  if (value.starts_with('\t') || value.starts_with('\r')) return true;
  value = trim(value);
  return !value.empty() && kFormulaStarts.find(value[0]) != std::string_view::npos && !parse_number(value);
}

// Other separators are quoted too: a spreadsheet set to split on them must not find a new cell.
bool needs_quotes(char c) { return c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t'; }

}  // namespace

void CsvWriter::separate() {
  if (in_row_) out_ += ',';
  in_row_ = true;
}

CsvWriter& CsvWriter::text(std::string_view value) {
  separate();
  const bool quote = std::any_of(value.begin(), value.end(), needs_quotes) || value.starts_with('#');
  if (quote) out_ += '"';
  if (could_be_formula(value)) out_ += '\'';
  if (!quote) {
    out_ += value;
    return *this;
  }
  for (const char c : value) out_.append(c == '"' ? 2 : 1, c);
  out_ += '"';
  return *this;
}

template <class Number>
CsvWriter& CsvWriter::append_number(Number value) {
  separate();
  std::array<char, 32> digits;
  if (!std::isnan(value))
    out_.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value) - digits.data());
  return *this;
}

CsvWriter& CsvWriter::number(double value) { return append_number(value); }
CsvWriter& CsvWriter::number(float value) { return append_number(value); }
CsvWriter& CsvWriter::integer(int64_t value) { return append_number(value); }

CsvWriter& CsvWriter::end_row() {
  out_ += '\n';
  in_row_ = false;
  return *this;
}

}  // namespace spreadlab
