#include <algorithm>

#include "core/cases/read.hpp"
#include "core/data/table.hpp"
#include "core/geo/load.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;

// The maps are made by the native build.
#ifndef __EMSCRIPTEN__
namespace {

double on_last_day(const Cases& cases) {
  double sum = 0;
  for (const CaseSeries& series : cases.regions)
    sum += is_known(series.cumulative.back()) ? series.cumulative.back() : 0;
  return sum;
}

}  // namespace

TEST_CASE("published files keep their totals exactly") {
  const std::filesystem::path folder = test::real_data("cases");
  if (folder.empty()) return;
  const Map us = load_map({.name = "us"}, 16);
  const auto read = [&](const char* name) {
    const std::filesystem::path file = folder / name;
    return read_cases({&file, 1}, us);
  };
  const Cases jhu = read("time_series_covid19_confirmed_US.csv");
  CHECK(jhu.final_total() == 19'740'772);
  CHECK(read("covid_confirmed_usafacts.csv").final_total() == 3'620'819);
  const auto counties = series_by_region(jhu, us);
  CHECK(std::all_of(counties.begin(), counties.end(), [](const CaseSeries* series) {
    return series != nullptr && std::is_sorted(series->cumulative.begin(), series->cumulative.end());
  }));
  for (const char* silent : {"25007", "25019", "49057", "49009"})
    CHECK(select_region(jhu, silent).final_total() > 0);

  // "Out of PR" has a code that looks like a county's.
  CHECK(std::none_of(jhu.regions.begin(), jhu.regions.end(),
                     [](const CaseSeries& series) { return series.id == "72888"; }));

  for (const char* name : {"time_series_covid19_deaths_US.csv", "time_series_covid19_deaths_global.csv"}) {
    const Table table = Table::read(folder / name);
    double sum = 0;
    for (size_t row = 0; row < table.rows(); ++row) sum += table.number(row, table.columns() - 1);
    CHECK(read(name).final_total() == sum);
  }
  const Table times = Table::read(folder / "us-counties.csv");
  double sum = 0;
  for (size_t row = 0; row < times.rows(); ++row)
    sum += times.text(row, 0) == "2020-05-01" ? times.number(row, 4) : 0;
  CHECK(on_last_day(read("us-counties.csv")) == sum);

  const auto weekly = series_by_region(read("cdc_community_levels_2022.csv"), us);
  CHECK(std::count(weekly.begin(), weekly.end(), nullptr) == 0);
}
#endif
