#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "core/cases/cases.hpp"

namespace spreadlab {

class Table;

inline constexpr int kMaxCaseDays = 40'000;
/// Regions times days.
inline constexpr size_t kMaxCaseValues = 50'000'000;
inline constexpr double kMaxCount = 1e13;

enum class Counts { kUnknown, kCumulative, kDaily };

struct CaseOptions {
  std::string column;          ///< The column of counts; found by its name if empty.
  bool prefer_deaths = false;  ///< Where a file has both cases and deaths.
  Counts counts = Counts::kUnknown;
  DateOrder date_order = DateOrder::kUnknown;
  std::optional<Date> as_of;  ///< No count dated later is read.
};

/// Reads one record from case files, or from a folder of them. `us` gives the counties and their people.
/// Throws InputError.
Cases read_cases(std::span<const std::filesystem::path> files, const Map& us,
                 const CaseOptions& options = {});

/// The same for a table in memory, which can be read as of many dates.
Cases read_cases(const Table& table, const Map& us, const CaseOptions& options = {});
Table parse_case_table(std::string bytes, std::string where);

/// Reads one file or folder as of many dates. A single file is split into cells only once.
class CaseReader {
 public:
  /// The map must outlive it.
  CaseReader(std::filesystem::path path, const Map& us, CaseOptions options);

  Cases read(std::optional<Date> as_of = {}) const;

 private:
  std::filesystem::path path_;
  const Map& us_;
  CaseOptions options_;
  std::shared_ptr<const Table> table_;
};

}  // namespace spreadlab
