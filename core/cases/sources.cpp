#include "core/cases/sources.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "core/data/table.hpp"
#include "core/data/text.hpp"
#include "core/geo/lookup.hpp"

namespace spreadlab::cases {
namespace {

using Column = std::optional<size_t>;

struct LabelColumns {
  explicit LabelColumns(const Table& table)
      : code(table.find_column({"fips", "county_fips", "fips_code", "county_fips_code", "geoid"})),
        place(table.find_column({"region", "admin2", "county", "county_name", "location", "district", "area",
                                 "area_name", "place", "name", "region_id", "id"})),
        state(table.find_column({"province_state", "state", "state_name", "province"})),
        country(table.find_column({"country_region", "country"})),
        population(table.find_column({"population", "county_population"})) {}

  Column code, place, state, country, population;
};

Source& source_of(Sources& sources, const Table& table, const LabelColumns& columns, size_t row) {
  const auto text = [&](Column column) { return column ? table.text(row, *column) : std::string_view(); };
  const std::string_view code = is_missing(text(columns.code)) ? "" : text(columns.code);
  // A county's code outlasts changes in the spelling of its name. JHU gave New York City Manhattan's.
  const auto fips = fips_number(code);
  const std::string key = fips && !(*fips == 36061 && name_key(text(columns.place)) == "newyorkcity")
                              ? std::to_string(*fips)
                              : '\n' + place_key(code) + '\n' + place_key(text(columns.place)) + '\n' +
                                    lower_case(text(columns.state)) + '\n' +
                                    lower_case(text(columns.country));
  const auto [found, is_new] = sources.by_label.try_emplace(key, sources.all.size());
  if (is_new) {
    sources.all.push_back({std::string(code), std::string(text(columns.place)),
                           std::string(text(columns.state)), std::string(text(columns.country))});
  }
  Source& source = sources.all[found->second];
  if (columns.population) {
    const double people = table.optional_count(row, *columns.population).value_or(0);
    if (people < 0 || people > kMaxCount)
      throw InputError(table.where(row, *columns.population), fmt::format("{} is no population", people));
    if (people > 0) source.population = people;
  }
  return source;
}

double read_value(const Table& table, size_t row, size_t column, bool is_rate) {
  const auto value = is_rate ? table.optional_number(row, column) : table.optional_count(row, column);
  if (value && std::abs(*value) > kMaxCount)
    throw InputError(table.where(row, column), fmt::format("{} is over the limit of {}", *value, kMaxCount));
  return value.value_or(kMissing);
}

/// Adds the way out to the table reader's complaint about 3/4/2020.
template <class Read>
std::vector<Date> dates_or_advice(const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find("are ambiguous") == std::string_view::npos) throw;
    throw InputError("", error.what() + std::string(", or say which comes first (--dates)"));
  }
}

void set_format(Sources& sources, const Table& table, const std::string& format) {
  if (!sources.format.empty() && sources.format != format)
    throw InputError(table.where(),
                     "this file is a " + format + ", but the one before is a " + sources.format);
  sources.format = format;
}

/// One row a place and one column a day.
void add_wide(Sources& sources, const Table& table, const std::vector<size_t>& columns,
              const CaseOptions& options) {
  std::vector<std::string_view> names;
  names.reserve(columns.size());
  for (const size_t column : columns) names.push_back(table.header()[column]);
  const auto where = [&](size_t i) {
    return fmt::format("{}: header, column {}", table.where(), columns[i] + 1);
  };
  const std::vector<Date> dates =
      dates_or_advice([&] { return parse_dates(names, where, options.date_order); });
  for (size_t i = 1; i < columns.size(); ++i) {
    // A misspelt day would otherwise be passed over like any unknown column.
    const std::string& between = table.header()[columns[i] - 1];
    if (columns[i] > columns[i - 1] + 1 && !between.empty() && between[0] >= '0' && between[0] <= '9')
      parse_date(between, fmt::format("{}: header, column {}", table.where(), columns[i]));
  }
  const bool is_jhu = table.find_column("country_region").has_value();
  const bool is_usafacts = table.find_column("county_fips") && table.find_column("state_fips");
  set_format(sources, table, is_jhu ? "JHU time series" : is_usafacts ? "USAFacts table" : "table of days");
  if (is_jhu || is_usafacts) sources.counts = Counts::kCumulative;
  const LabelColumns labels(table);
  for (size_t row = 0; row < table.rows(); ++row) {
    std::vector<Entry>& entries = source_of(sources, table, labels, row).entries;
    if (entries.empty()) entries.reserve(dates.size());
    for (size_t i = 0; i < dates.size(); ++i) {
      if (options.as_of && dates[i] > *options.as_of) continue;
      entries.push_back({dates[i], table.line(row), read_value(table, row, columns[i], false)});
    }
  }
}

size_t count_column(const Table& table, const CaseOptions& options) {
  if (!options.column.empty()) return table.column(options.column);
  const Column deaths = table.find_column(
      {"cumulative_deaths", "total_deaths", "cum_deaths", "deaths", "new_deaths", "daily_deaths"});
  if (deaths && options.prefer_deaths) return *deaths;
  const Column cases = table.find_column({"cumulative",
                                          "cumulative_cases",
                                          "total_cases",
                                          "cum_cases",
                                          "cases_cumulative",
                                          "cumulative_count",
                                          "confirmed",
                                          "confirmed_cases",
                                          "cases",
                                          "new_cases",
                                          "daily_cases",
                                          "cases_new",
                                          "new",
                                          "daily",
                                          "new_count",
                                          "daily_count",
                                          "incidence",
                                          "count",
                                          "total",
                                          "value",
                                          "covid_cases_per_100k",
                                          "cases_per_100k"});
  if (cases || deaths) return cases ? *cases : *deaths;
  throw InputError(table.where(), R"(the header has no column of counts, such as "cases", "new_cases", )"
                                  R"("deaths" or "count"; rename yours, or name it with --column)");
}

Counts counts_by_name(const std::string& key) {
  const auto has = [&](std::string_view word) { return key.find(word) != std::string::npos; };
  if (has("cum")) return Counts::kCumulative;
  if (has("new") || has("daily") || has("weekly") || has("incidence")) return Counts::kDaily;
  return has("total") ? Counts::kCumulative : Counts::kUnknown;
}

/// A daily report is named for its day, as 04-12-2020.csv. Its rows' times of update run into the next day.
Date day_of_report(const Table& table, size_t updated, const CaseOptions& options, Sources& sources) {
  const std::string stem = std::filesystem::path(table.where()).stem().string();
  const std::string_view name = stem;
  const auto where = [&](size_t) { return table.where(); };
  if (is_date(name)) return parse_dates({&name, 1}, where, DateOrder::kMonthFirst)[0];
  std::vector<std::string_view> times;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (is_date(table.text(row, updated))) times.push_back(table.text(row, updated));
  }
  if (times.empty()) throw InputError(table.where(), "name a daily report for its day, as 04-12-2020.csv");
  const std::vector<Date> dates =
      dates_or_advice([&] { return parse_dates(times, where, options.date_order); });
  const Date latest = *std::max_element(dates.begin(), dates.end());
  sources.notes.push_back(fmt::format("{} is not named for its day, so its latest update, {}, was taken",
                                      table.where(), latest.iso()));
  return latest;
}

/// One row a place and day.
void add_long(Sources& sources, const Table& table, Column date_column, const CaseOptions& options) {
  const size_t column = count_column(table, options);
  const std::string key = name_key(table.header()[column]);
  const LabelColumns labels(table);
  const bool is_cdc = key == "covidcasesper100k";
  const bool is_nyt = labels.code && labels.state && table.find_column("county") &&
                      table.find_column("cases") && table.find_column("deaths") &&
                      (key == "cases" || key == "deaths");
  set_format(sources, table,
             !date_column ? "JHU daily report"
             : is_cdc     ? "CDC table of community levels"
             : is_nyt     ? "New York Times table"
                          : "table of dates and counts");
  sources.column = table.header()[column];
  sources.per_100k = key.find("per100") != std::string::npos;
  sources.counts = is_cdc                   ? Counts::kDaily
                   : is_nyt || !date_column ? Counts::kCumulative
                                            : counts_by_name(key);
  sources.omits_zeros = is_nyt;
  sources.adds_repeats = !date_column;
  const std::vector<Date> dates =
      date_column
          ? dates_or_advice([&] { return table.dates(*date_column, options.date_order); })
          : std::vector(table.rows(), day_of_report(table, table.column("last_update"), options, sources));
  for (size_t row = 0; row < table.rows(); ++row) {
    if (options.as_of && dates[row] > *options.as_of) continue;
    source_of(sources, table, labels, row)
        .entries.push_back({dates[row], table.line(row), read_value(table, row, column, sources.per_100k)});
  }
}

}  // namespace

std::optional<int> fips_number(std::string_view text) {
  // A spreadsheet may have given it a thousands separator of either kind.
  for (const DecimalMark mark : {kPoint, kComma}) {
    const double code = parse_number(text, mark).value_or(0);
    if (code >= 1000 && code < 100'000 && code == std::floor(code)) return static_cast<int>(code);
  }
  return std::nullopt;
}

std::string Source::label() const {
  std::string text;
  const bool in_us = lower_case(country) == "us" && !state.empty();
  for (const std::string& part : {place, state, in_us ? "" : country}) {
    if (!part.empty()) text += (text.empty() ? "" : ", ") + part;
  }
  return text.empty() ? code : text;
}

std::vector<std::string> header_hints() {
  return {"date",       "region",         "county",         "fips",        "countyFIPS", "Admin2",
          "state",      "Province_State", "cases",          "Confirmed",   "deaths",     "count",
          "cumulative", "new_cases",      "Country_Region", "date_updated"};
}

void add_table(Sources& sources, const Table& table, const CaseOptions& options) {
  if (table.rows() == 0) throw InputError(table.where(), "there are no rows below the header");
  sources.notes.insert(sources.notes.end(), table.notes().begin(), table.notes().end());
  std::vector<size_t> day_columns;
  for (size_t column = 0; column < table.columns(); ++column) {
    if (is_date(table.header()[column])) day_columns.push_back(column);
  }
  const Column date =
      table.find_column({"date", "date_updated", "report_date", "date_reported", "week_ending",
                         "submission_date", "end_date", "day", "week", "time"});
  if (!date && !day_columns.empty()) {
    if (!options.column.empty())
      throw InputError(table.where(), "this file has a column for each day, so --column does not apply");
    add_wide(sources, table, day_columns, options);
  } else if (date || (table.find_column("last_update") && table.find_column("confirmed"))) {
    add_long(sources, table, date, options);
  } else {
    throw InputError(table.where(), R"(the header has neither a column "date" nor a column for each day)");
  }
}

}  // namespace spreadlab::cases
