#include <fmt/core.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "core/cases/read.hpp"
#include "core/fit/network_problem.hpp"
#include "core/geo/load.hpp"
#include "tools/bench/bench.hpp"
#include "tools/bench/process.hpp"

namespace spreadlab::bench {
namespace {

using nlohmann::json;

void race_reading(const std::filesystem::path& file, const Map& us, Remote& python, int rounds) {
  const auto ours = [&] { return 1000 * seconds([&] { read_cases({&file, 1}, us); }); };
  const auto theirs = [&] {
    return 1000 * json::parse(python.ask(json{{"read", file.string()}}.dump()))["seconds"].get<double>();
  };
  const auto times =
      race("Reading the JHU file of US cases", "milliseconds",
           {{"Spreadlab, to mended county totals", ours}, {"pandas read_csv", theirs}}, rounds);
  print_at_least("pandas' time over Spreadlab's",
                 times.at("pandas read_csv") / times.at("Spreadlab, to mended county totals"), 1);
}

std::string describe_problem(const fit::NetworkData& data, const fit::NetworkSettings& settings, Date start) {
  const fit::NetworkProblem problem(data, settings, start);
  json request = {{"published", settings.published},
                  {"reporting", settings.reporting},
                  {"neighbours", data.map.neighbours},
                  {"guess", problem.first_guess()},
                  {"observed", problem.observed(settings.weeks)}};
  for (const fit::Unknown& unknown : problem.unknowns())
    request["bounds"].push_back({unknown.low, unknown.high});
  for (int week = 0; week < 4; ++week) request["history"].push_back(data.rates(start - 7 * week));
  for (size_t i = 0; i < data.totals.size(); ++i) {
    request["people"].push_back(data.map.regions[i].population);
    request["so_far"].push_back(data.totals[i][start - data.first]);
  }
  return request.dump();
}

/// The rival is SciPy's L-BFGS-B as it comes, on the same loss, bounds and first guess. One fit hangs on how
/// many steps its optimiser happens to take, so each measurement fits several dates.
void race_fitting(const Cases& cases, const Map& us, bool published, Remote& python, int rounds) {
  const fit::NetworkSettings settings{.published = published, .weeks = published ? 1 : 3};
  const std::vector<Date> starts = {cases.last() - 30, cases.last() - 90, cases.last() - 150};
  const fit::NetworkData data(cases, us, starts.back(), starts.front());
  double our_error = 0;
  double their_error = 0;
  const auto ours = [&] {
    our_error = 0;
    return 1000 * seconds([&] {
             for (const Date start : starts)
               our_error += fit::NetworkProblem(data, settings, start).solve(settings.weeks).loss / 3;
           });
  };
  const auto theirs = [&] {
    double total = their_error = 0;
    for (const Date start : starts) {
      const json answer = json::parse(python.ask(describe_problem(data, settings, start)));
      total += 1000 * answer["seconds"].get<double>();
      their_error += answer["mae"].get<double>() / 3;
    }
    return total;
  };
  const auto times = race(fmt::format("fit network, {} protocol: {} counties, three dates, one thread",
                                      published ? "published" : "sound", data.totals.size()),
                          "milliseconds", {{"Spreadlab", ours}, {"NumPy and SciPy, sparse", theirs}}, rounds);
  fmt::print("  The mean error reached is {:.4f}, and theirs {:.4f}.\n", our_error, their_error);
  print_at_least("their time over Spreadlab's", times.at("NumPy and SciPy, sparse") / times.at("Spreadlab"),
                 20);
}

}  // namespace

void fit_suite(const Options& options) {
  const char* folder = std::getenv("SPREADLAB_DATA");
  if (folder == nullptr || *folder == '\0')
    return fmt::print("\nThe fit suite is skipped, as SPREADLAB_DATA is not set.\n");
  const auto file = std::filesystem::path(folder) / "cases/time_series_covid19_confirmed_US.csv";
  const Map us = load_map({.name = "us"}, 16);
  const Cases cases = read_cases({&file, 1}, us);
  Remote python({"/usr/bin/python3", sibling("fit_rival.py").string()});
  race_reading(file, us, python, options.rounds);
  for (const bool published : {false, true}) race_fitting(cases, us, published, python, options.rounds);
}

}  // namespace spreadlab::bench
