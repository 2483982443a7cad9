// Reading a case file:
//   1. its rows become sources, whatever its layout;
//   2. rates become counts, and daily counts become running totals;
//   3. each source goes to its county, to several by population, or to a region of its own;
//   4. falling totals are mended.

#include "core/cases/read.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/base/error.hpp"
#include "core/cases/counties.hpp"
#include "core/cases/totals.hpp"
#include "core/data/table.hpp"
#include "core/data/text.hpp"

namespace spreadlab {
namespace {

using namespace cases;
namespace fs = std::filesystem;

class Assembly {
 public:
  Assembly(Sources sources, const Map& us, const CaseOptions& options)
      : sources_(std::move(sources)), counties_(us), options_(options) {}

  Cases finish() {
    settle_repeats(sources_);
    relabel_new_york_city(sources_.all);
    cases_ = {.where = sources_.where, .format = sources_.format, .notes = std::move(sources_.notes)};
    for (const Source& source : sources_.all) members_.push_back(counties_.of(source));
    cases_.of_us_counties = is_of_us_counties();
    settle_counts();
    set_days();
    for (size_t i = 0; i < members_.size(); ++i) place(sources_.all[i], members_[i]);
    for (auto& entry : regions_) cases_.regions.push_back(std::move(entry.second));
    mend_falls();
    note_leftovers();
    return std::move(cases_);
  }

 private:
  template <class... Values>
  void note(fmt::format_string<Values...> text, Values&&... values) {
    cases_.notes.push_back(fmt::format(text, std::forward<Values>(values)...));
  }

  /// Other countries number their districts too, so bare numbers must mostly be counties' to count as such.
  bool is_of_us_counties() const {
    size_t found = 0;
    size_t others = 0;
    for (size_t i = 0; i < members_.size(); ++i) {
      const Source& source = sources_.all[i];
      if (!members_[i].empty() && !(source.code.empty() && source.state.empty())) return true;
      if (!source.place.starts_with(kUnmappedPrefix)) ++(members_[i].empty() ? others : found);
    }
    return found > 0 && found >= others;
  }

  void settle_counts() {
    if (options_.counts != Counts::kUnknown) sources_.counts = options_.counts;
    if (sources_.counts == Counts::kUnknown) {
      sources_.counts = guess_counts(sources_);
      note("The counts were taken as {}, going by how often they fall; --counts overrides that",
           sources_.counts == Counts::kDaily ? "daily" : "cumulative");
    }
    if (sources_.per_100k) note("Rates per 100,000 were turned into whole cases");
    size_t blanks = 0;
    size_t negative = 0;
    for (size_t i = 0; i < members_.size(); ++i) {
      if (sources_.per_100k) rates_to_counts(sources_.all[i], members_[i]);
      for (Entry& entry : sources_.all[i].entries) {
        if (!is_known(entry.value)) ++blanks;
        if (!(entry.value < 0) || sources_.counts == Counts::kDaily) continue;
        entry.value = kMissing;
        ++negative;
      }
    }
    if (blanks > 0) note("Counts that are missing, and were not taken as zero: {}", blanks);
    if (negative > 0) note("Negative totals, taken as missing: {}", negative);
  }

  void rates_to_counts(Source& source, const std::vector<std::string>& members) {
    double people = source.population;
    if (people == 0 && members.size() == 1) people = counties_.describe(members[0], source).population;
    if (people == 0)
      note("{} has rates but no population, so its counts are unknown", in_quotes(source.label()));
    for (Entry& entry : source.entries)
      entry.value = people > 0 ? std::round(entry.value * people / 1e5) : kMissing;
  }

  void set_days() {
    std::optional<Date> first;
    Date last;
    for (const Source& source : sources_.all) {
      if (source.entries.empty()) continue;
      last = first ? std::max(last, source.entries.back().date) : source.entries.back().date;
      first = std::min(first.value_or(last), source.entries.front().date);
    }
    if (!first)
      throw InputError(cases_.where, "there are no counts up to " + options_.as_of.value_or(last).iso());
    cases_.first = *first;
    cases_.days = last - *first + 1;
    cases_.starts_at_zero = sources_.omits_zeros || sources_.counts == Counts::kDaily;
    if (cases_.days > kMaxCaseDays || uint64_t{members_.size()} * cases_.days > kMaxCaseValues) {
      throw InputError(cases_.where,
                       fmt::format("{} regions from {} to {} are over the limit of {} days or {} "
                                   "values; is a year mistyped?",
                                   members_.size(), first->iso(), last.iso(), kMaxCaseDays, kMaxCaseValues));
    }
    reported_.resize(cases_.days);
    for (const Source& source : sources_.all) {
      for (const Entry& entry : source.entries) reported_[entry.date - *first] = 1;
    }
  }

  CaseSeries& add(const CaseSeries& described, const std::vector<double>& totals) {
    CaseSeries& series = regions_.try_emplace(described.id, described).first->second;
    add_totals(series.cumulative, totals);
    return series;
  }

  CaseSeries describe_other(const Source& source) const {
    const std::string label = source.label().empty() ? "all" : source.label();
    const bool in_us = source.country.empty() || lower_case(source.country) == "us";
    if (!cases_.of_us_counties)
      return {label, label, source.place.empty() || source.state.empty() ? source.country : source.state};
    if (label.starts_with(kUnmappedPrefix)) return {label, label.substr(kUnmappedPrefix.size())};
    const Source spelt_out{source.code, source.place, counties_.state_name(source), source.country};
    const std::string name = source.label().empty() ? "no region" : spelt_out.label();
    return {std::string(kUnmappedPrefix) + name, name, in_us ? spelt_out.state : source.country};
  }

  void place(const Source& source, const std::vector<std::string>& members) {
    CaseSeries whole{.cumulative = running_totals(source, sources_.counts, cases_.first, cases_.days)};
    if (whole.final_total() < 0) {
      throw InputError(cases_.where, fmt::format("the daily counts of {} add up to {}, which is below zero",
                                                 in_quotes(source.label()), whole.final_total()));
    }
    if (members.size() <= 1 || !cases_.of_us_counties) {
      const bool is_county = cases_.of_us_counties && !members.empty();
      CaseSeries& series =
          add(is_county ? counties_.describe(members[0], source) : describe_other(source), whole.cumulative);
      if (source.population > 0 && (is_county || !cases_.of_us_counties))
        series.population = source.population;
      return;
    }
    if (sources_.adds_repeats && !source.entries.empty()) {
      // Once daily reports drop a combined row, its counties' own rows hold its cases.
      const int dropped = source.entries.back().date - cases_.first + 1;
      for (int day = dropped; day < cases_.days; ++day) whole.cumulative[day] = reported_[day] ? 0 : kMissing;
    }
    std::vector<double> people;
    people.reserve(members.size());
    for (const std::string& fips : members)
      people.push_back(std::max(counties_.describe(fips, source).population, 1.0));
    const auto parts = share_out(whole.cumulative, people);
    for (size_t i = 0; i < members.size(); ++i) add(counties_.describe(members[i], source), parts[i]);
    note("{} ({}) was shared among its {} counties by population", source.label(), whole.final_total(),
         members.size());
  }

  void mend_falls() {
    int count = 0;
    Falls worst;
    std::string worst_name;
    for (CaseSeries& series : cases_.regions) {
      const Falls falls = lower_earlier_totals(series.cumulative);
      count += falls.count;
      if (falls.largest <= worst.largest) continue;
      worst = falls;
      worst_name = series.name;
    }
    if (count == 0) return;
    note(
        "Falling totals: {}. Earlier days were lowered to match, which keeps every final total. The largest "
        "fall is {} in {} on {}",
        count, worst.largest, worst_name, (cases_.first + worst.day_of_largest).iso());
  }

  void note_leftovers() {
    int unmapped = 0;
    int stopped = 0;
    double unmapped_total = 0;
    double stopped_total = 0;
    for (const CaseSeries& series : cases_.regions) {
      if (series.is_unmapped()) ++unmapped, unmapped_total += series.final_total();
      if (!is_known(series.cumulative.back())) ++stopped, stopped_total += series.final_total();
    }
    if (unmapped > 0)
      note("Rows of no county, kept as unmapped: {}, with a total of {}", unmapped, unmapped_total);
    if (stopped > 0)
      note("Regions with no count on the last day: {}, with a total of {}", stopped, stopped_total);
  }

  Sources sources_;
  Counties counties_;
  const CaseOptions& options_;
  std::vector<std::vector<std::string>> members_;  ///< Each source's counties.
  std::vector<uint8_t> reported_;                  ///< Whether any source has an entry on a day.
  std::map<std::string, CaseSeries> regions_;
  Cases cases_;
};

std::vector<fs::path> files_in(const fs::path& path) {
  std::error_code error;
  if (!fs::is_directory(path, error)) return {path};
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(path, error)) {
    if (lower_case(entry.path().extension().string()) == ".csv") files.push_back(entry.path());
  }
  if (files.empty()) throw InputError(path.string(), "the folder holds no CSV file");
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace

Table parse_case_table(std::string bytes, std::string where) {
  return Table::parse(std::move(bytes), std::move(where), {header_hints()});
}

Cases read_cases(const Table& table, const Map& us, const CaseOptions& options) {
  Sources sources{.where = table.where()};
  add_table(sources, table, options);
  return Assembly(std::move(sources), us, options).finish();
}

Cases read_cases(std::span<const fs::path> files, const Map& us, const CaseOptions& options) {
  if (files.empty()) throw InputError("", "no case file was given");
  Sources sources{.where = files[0].string() + (files.size() > 1 ? " and others" : "")};
  for (const fs::path& path : files) {
    for (const fs::path& file : files_in(path))
      add_table(sources, parse_case_table(read_bytes(file), file.string()), options);
  }
  return Assembly(std::move(sources), us, options).finish();
}

CaseReader::CaseReader(fs::path path, const Map& us, CaseOptions options)
    : path_(std::move(path)), us_(us), options_(std::move(options)) {
  std::error_code error;
  if (!fs::is_directory(path_, error))
    table_ = std::make_shared<Table>(parse_case_table(read_bytes(path_), path_.string()));
}

Cases CaseReader::read(std::optional<Date> as_of) const {
  CaseOptions options = options_;
  if (as_of) options.as_of = as_of;
  return table_ ? read_cases(*table_, us_, options) : read_cases({&path_, 1}, us_, options);
}

}  // namespace spreadlab
