#include "core/sweep/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/data/csv_writer.hpp"
#include "core/data/number.hpp"
#include "core/ensemble/ensemble.hpp"
#include "core/run/summary.hpp"
#include "core/sweep/ranking.hpp"

namespace spreadlab {
namespace {

using Named = std::vector<std::pair<std::string, double>>;

/// Cases that are ranked against each other.
struct Group {
  std::vector<const SweptCase*> cases;
  std::vector<Tradeoff> means;
  std::vector<Standing> standings;
};

std::vector<Group> ranked_groups(const Sweep& sweep) {
  const auto setting_of = [&](const SweptCase& each) {
    std::vector<std::string> setting;
    for (size_t i = 0; i < sweep.axes.size(); ++i) {
      if (!sweep.axes[i].is_measure()) setting.push_back(each.values[i]);
    }
    return setting;
  };
  std::map<std::vector<std::string>, size_t> numbers;
  for (const SweptCase& each : sweep.cases) numbers.emplace(setting_of(each), numbers.size());
  // With no choice of strategy, the settings themselves are compared.
  const bool as_one = numbers.size() == sweep.cases.size();
  std::vector<Group> groups(as_one ? 1 : numbers.size());
  for (const SweptCase& each : sweep.cases) {
    Tradeoff sum;
    for (const SweptRun& run : each.runs) {
      sum.infections += run.member.outcomes[0];
      sum.restricted_person_days += run.member.restricted_person_days;
    }
    const auto runs = static_cast<double>(each.runs.size());
    Group& group = groups[as_one ? 0 : numbers[setting_of(each)]];
    group.cases.push_back(&each);
    group.means.push_back({sum.infections / runs, sum.restricted_person_days / runs});
  }
  for (Group& group : groups) group.standings = rank_tradeoffs(group.means);
  return groups;
}

void begin_header(CsvWriter& csv, const std::vector<Axis>& axes) {
  csv.text("scenario");
  for (const Axis& axis : axes) csv.text(axis.key);
}

void begin_row(CsvWriter& csv, const SweptCase& each) {
  csv.text(each.scenario);
  for (const std::string& value : each.values) {
    const auto number = parse_number(value, kNoMark);
    // As text, a minus sign would be taken for a formula.
    if (number && *number < 0) {
      csv.number(*number);
    } else {
      csv.text(value);
    }
  }
}

Named figures_of(const SweptCase& each, const SweptRun& run) {
  Named figures;
  for (const auto& [key, value] : run.drawn) figures.emplace_back("drawn_" + key, value);
  const std::vector<std::string> names = outcome_names(*each.model);
  for (size_t i = 0; i < names.size(); ++i) figures.emplace_back(names[i], run.member.outcomes.at(i));
  return figures;
}

}  // namespace

std::string Sweep::runs_csv() const {
  // Scenarios may differ in their models and ranges.
  std::vector<std::string> columns;
  for (const SweptCase& each : cases) {
    for (const auto& [name, value] : figures_of(each, each.runs[0])) {
      if (std::count(columns.begin(), columns.end(), name) == 0) columns.push_back(name);
    }
  }
  CsvWriter csv;
  begin_header(csv, axes);
  csv.text("run").text("run_seed");
  for (const std::string& name : columns) csv.text(name);
  csv.text("restricted_person_days").text("died_out").text("state_hash").end_row();
  for (const SweptCase& each : cases) {
    int number = 0;
    for (const SweptRun& run : each.runs) {
      begin_row(csv, each);
      csv.integer(++number).integer(static_cast<int64_t>(run.seed));
      const Named figures = figures_of(each, run);
      const std::map<std::string, double> by_name(figures.begin(), figures.end());
      for (const std::string& name : columns)
        csv.number(by_name.count(name) > 0 ? by_name.at(name) : std::nan(""));
      csv.number(run.member.restricted_person_days).integer(run.member.died_out ? 1 : 0);
      csv.text(run.member.state_hash).end_row();
    }
  }
  return csv.str();
}

std::string Sweep::strategies_csv() const {
  CsvWriter csv;
  begin_header(csv, axes);
  for (const char* name : {"rank", "front", "runs", "infections", "infections_p05", "infections_p95",
                           "restricted_person_days", "averted_per_1000_days"})
    csv.text(name);
  csv.end_row();
  for (const Group& group : ranked_groups(*this)) {
    const Tradeoff mildest =
        *std::min_element(group.means.begin(), group.means.end(), [](Tradeoff a, Tradeoff b) {
          return std::pair(a.restricted_person_days, a.infections) <
                 std::pair(b.restricted_person_days, b.infections);
        });
    int rank = 0;
    for (const Standing& standing : group.standings) {
      const SweptCase& each = *group.cases[standing.index];
      const Tradeoff mean = group.means[standing.index];
      std::vector<double> infections;
      for (const SweptRun& run : each.runs) infections.push_back(run.member.outcomes[0]);
      const Band band = band_of(infections);
      const double extra_days = mean.restricted_person_days - mildest.restricted_person_days;
      begin_row(csv, each);
      csv.integer(++rank).integer(standing.front).integer(std::ssize(each.runs));
      csv.number(mean.infections)
          .number(band.front())
          .number(band.back())
          .number(mean.restricted_person_days);
      csv.number(extra_days > 0 ? 1000 * (mildest.infections - mean.infections) / extra_days : std::nan(""));
      csv.end_row();
    }
  }
  return csv.str();
}

std::string Sweep::words() const {
  constexpr int kMostShown = 10;
  const std::vector<Group> groups = ranked_groups(*this);
  const Group& group = groups[0];
  std::string words =
      groups.size() > 1 ? fmt::format("In the first of {} settings, nothing", groups.size()) : "Nothing";
  words +=
      fmt::format(" beats these on both counts:\n{:>14}  {:>22}\n", "Infections", "Restricted person-days");
  int shown = 0;
  for (const Standing& standing : group.standings) {
    if (standing.front > 1) break;
    if (++shown > kMostShown) return words + "and more, in strategies.csv.\n";
    const SweptCase& each = *group.cases[standing.index];
    const Tradeoff mean = group.means[standing.index];
    words += fmt::format("{:>14}  {:>22}  {}", count_in_words(mean.infections),
                         count_in_words(mean.restricted_person_days), each.scenario);
    for (size_t i = 0; i < axes.size(); ++i) words += fmt::format(" {}={}", axes[i].key, each.values[i]);
    words += '\n';
  }
  return words;
}

}  // namespace spreadlab
