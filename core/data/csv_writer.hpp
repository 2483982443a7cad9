#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace spreadlab {

inline constexpr std::string_view kFormulaStarts = "=+-@";

/// Builds CSV text a cell at a time. To stream, write out `str()` now and then and `clear()`.
class CsvWriter {
 public:
  /// Quoted where needed. Text that a spreadsheet would run as a formula gets a leading apostrophe.
  CsvWriter& text(std::string_view value);
  /// The fewest digits that read back as the same bits. NaN is an empty cell.
  CsvWriter& number(double value);
  CsvWriter& number(float value);
  CsvWriter& integer(int64_t value);
  CsvWriter& end_row();

  const std::string& str() const { return out_; }
  void clear() { out_.clear(); }

 private:
  void separate();
  template <class Number>
  CsvWriter& append_number(Number value);

  std::string out_;
  bool in_row_ = false;
};

}  // namespace spreadlab
