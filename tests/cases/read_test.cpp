#include <algorithm>

#include "core/cases/totals.hpp"
#include "core/compute/random.hpp"
#include "tests/cases/us.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using test::cases_of;
using test::totals_of;

namespace {

std::string error_of(const std::string& text, const CaseOptions& options = {}) {
  return test::input_error([&] { cases_of(text, options); });
}

bool has_note(const Cases& cases, std::string_view words) {
  return std::any_of(cases.notes.begin(), cases.notes.end(),
                     [&](const std::string& note) { return note.find(words) != note.npos; });
}

const std::string kJhuHeader = "UID,FIPS,Admin2,Province_State,Country_Region,3/30/20,3/31/20,4/1/20\n";

}  // namespace

TEST_CASE("each published layout gives the same county totals") {
  const std::string expected = "01001: 1 4 9";
  CHECK(totals_of(kJhuHeader + "84001001,1001.0,Autauga,Alabama,US,1,4,9\n") == expected);
  CHECK(totals_of("\xEF\xBB\xBF"
                  "countyFIPS,County Name,State,stateFIPS,3/30/20,3/31/20,4/1/20\n1001,Autauga "
                  "County,AL,1,1,4,9\n") == expected);
  const std::string times =
      "date,county,state,fips,cases,deaths\n2020-03-30,Autauga,Alabama,01001,1,0\n"
      "2020-03-31,Autauga,Alabama,01001,4,1\n2020-04-01,Autauga Co.,Alabama,01001,9,2\n";
  CHECK(totals_of(times) == expected);
  CHECK(totals_of(times, {.prefer_deaths = true}) == "01001: 0 1 2");
  CHECK(totals_of("Cases so far\n\nFIPS;Date;New "
                  "Cases\n1001;1.4.2020;5\n\n01001;30.3.2020;1\n1.001;31.3.2020;3,0\n") == expected);
  CHECK(totals_of("date,county,state,total\n2020-03-30,Autauga,AL,1\n2020-03-31,autauga,AL,4\n2020-04-01,"
                  "Autauga,AL,9\n") == expected);
}

TEST_CASE("the world's file keeps its own names, and countries add up") {
  const Cases cases = cases_of(
      "Province/State,Country/Region,Lat,Long,1/22/2020,1/23/"
      "2020\n,Italy,1,2,3,5\nYukon,Canada,1,2,1,1\nQuebec,Canada,1,2,2,7\n");
  CHECK(totals_of(cases) == "Italy: 3 5; Quebec, Canada: 2 7; Yukon, Canada: 1 1");
  CHECK(select_region(cases, "canada").cumulative == std::vector<double>{3, 8});
  CHECK(select_region(cases, "all").cumulative == std::vector<double>{6, 13});
  CHECK_THAT(test::input_error([&] { select_region(cases, "Itali"); }), ContainsSubstring("Italy"));
}

TEST_CASE("CDC rates become whole cases, with the map's people where the file has none") {
  const Cases cases = cases_of(
      "county,county_fips,state,county_population,covid_cases_per_100k,date_updated\n"
      "Autauga County,1001,Alabama,\"25,000\",100,2/24/2022\nAutauga "
      "County,1001,Alabama,\"25,000\",40,3/3/2022\n"
      "Baldwin County,1003,Alabama,,10.5,3/3/2022\nChugach,2063,Alaska,,99,3/3/2022\n");
  CHECK(totals_of(cases) == "01001: 25 - - - - - - 35; 01003: - - - - - - - 21; 02063: - - - - - - - -");
  CHECK(has_note(cases, "no population"));
}

TEST_CASE("a folder of daily reports is one record, in which New York City's cases count once") {
  const test::TempFolder folder;
  const std::string header = "FIPS,Admin2,Province_State,Country_Region,Last_Update,Confirmed,Deaths\n";
  folder.write(
      "08-02-2020.csv",
      header +
          "36061,New York City,New York,US,2020-08-03 04:00:00,100,0\n,,,Italy,2020-08-03 04:00:00,7,0\n");
  std::string boroughs;
  for (const char* code : {"36005", "36047", "36061", "36081", "36085"})
    boroughs += code + std::string(",x,New York,US,2020-08-04 04:00:00,40,0\n");
  folder.write("08-03-2020.csv", header + boroughs + ",,,Italy,2020-08-04 04:00:00,8,0\n");
  const Cases cases = read_cases({&folder.path(), 1}, test::few_counties());
  CHECK(cases.first.iso() == "2020-08-02");
  CHECK(totals_of(cases) ==
        "36005: 10 40; 36047: 30 40; 36061: 20 40; 36081: 30 40; 36085: 10 40; unmapped:Italy: 7 8");
}

TEST_CASE("combined rows go to their counties by population, and the rest stay unmapped") {
  const Cases cases =
      cases_of(kJhuHeader +
               "1,25007,Dukes,Massachusetts,US,1,1,1\n2,,Dukes and Nantucket,Massachusetts,US,4,8,41\n"
               "3,90001,Unassigned,Alabama,US,0,2,3\n4,2020,Anchorage,Alaska,US,1,1,2\n"
               "5,46113,Shannon,South Dakota,US,0,0,6\n6,66,,Guam,US,1,2,3\n");
  CHECK(totals_of(cases) ==
        "02020: 1 1 2; 25007: 4 7 32; 25019: 1 2 10; 46102: 0 0 6; unmapped:Guam: 1 2 3; "
        "unmapped:Unassigned, Alabama: 0 2 3");
  CHECK(has_note(cases, "Dukes and Nantucket"));
  CHECK(select_region(cases, "Alabama").final_total() == 3);
}

TEST_CASE("Manhattan's row is the whole city's where the other boroughs read zero") {
  std::string text = kJhuHeader + "1,36061,New York,New York,US,0,10,1000\n";
  for (const char* code : {"36005", "36047", "36081", "36085"})
    text += "1," + std::string(code) + ",x,New York,US,0,0,0\n";
  CHECK_THAT(totals_of(text), ContainsSubstring("36047: 0 3 300; 36061: 0 2 200"));
}

TEST_CASE("shares are whole, add up, and never fall") {
  Random random(1, Purpose::kOther);
  std::vector<double> totals = {0};
  while (totals.size() < 300) totals.push_back(totals.back() + std::floor(4 * random.uniform()));
  const std::vector<double> weights = {3, 1000, 17, 250, 1};
  const auto parts = cases::share_out(totals, weights);
  std::vector<double> sum;
  for (size_t i = 0; i < parts.size(); ++i) {
    CHECK(std::is_sorted(parts[i].begin(), parts[i].end()));
    CHECK(parts[i].back() == Approx(totals.back() * weights[i] / 1271).margin(1.5));
    add_totals(sum, parts[i]);
  }
  CHECK(sum == totals);
}

TEST_CASE("a fall lowers the days before it, and a gap is no zero") {
  const Cases cases =
      cases_of("date,cumulative\n2020-03-01,5\n2020-03-02,20\n2020-03-03,\n2020-03-04,12\n2020-03-06,30\n");
  CHECK(totals_of(cases) == "all: 5 12 - 12 - 30");
  CHECK(has_note(cases, "Falling totals: 1"));
  CHECK(without_gaps(cases, cases.regions[0]) == std::vector<double>{5, 12, 12, 12, 21, 30});
  CHECK(totals_of("date,new\n2020-03-01,5\n2020-03-02,NA\n2020-03-03,-2\n2020-03-04,1\n") == "all: 3 - 3 4");
}

TEST_CASE("a column that does not say what it counts is judged by its falls, and the user is told") {
  const auto table = [](const std::vector<int>& counts) {
    std::string text = "date,count\n";
    for (size_t day = 0; day < counts.size(); ++day)
      text += (Date{18400} + static_cast<int>(day)).iso() + "," + std::to_string(counts[day]) + "\n";
    return text;
  };
  CHECK(totals_of(table({10, 20, 18, 30})) == "all: 10 18 18 30");
  CHECK(totals_of(table({5, 3, 8, 2})) == "all: 5 8 16 18");
  CHECK(has_note(cases_of(table({1, 2, 3})), "taken as cumulative"));
  CHECK(totals_of(table({1, 2, 3}), {.counts = Counts::kDaily}) == "all: 1 3 6");
}

TEST_CASE("nothing after the as-of date is read: no correction, no new region and no bad cell") {
  const std::string text =
      "date,region,cumulative\n2020-03-01,A,5\n2020-03-02,A,9\n2020-03-03,A,1\n2020-03-03,B,oops\n";
  CHECK(totals_of(text, {.as_of = Date::from_civil(2020, 3, 2)}) == "A: 5 9");
  CHECK_THAT(error_of(text, {.as_of = Date::from_civil(2020, 2, 2)}),
             ContainsSubstring("no counts up to 2020-02-02"));
}

TEST_CASE("bad case files are refused with the place and the cause") {
  CHECK_THAT(error_of("date,cases\n3/4/2020,1\n3/5/2020,2\n"),
             ContainsSubstring("ambiguous") && ContainsSubstring("--dates"));
  CHECK(cases_of("date,cases\n3/4/2020,1\n", {.date_order = DateOrder::kDayFirst}).first.iso() ==
        "2020-04-03");
  CHECK_THAT(error_of("date,region,cases\n2020-03-01,A,1\n2020-03-01,a,2\n"),
             ContainsSubstring("line 3") && ContainsSubstring("line 2 says 1"));
  CHECK_THAT(error_of("date,tests\n2020-03-01,1\n"), ContainsSubstring("--column"));
  CHECK_THAT(error_of("region,cases\nA,1\n"), ContainsSubstring("date"));
  CHECK_THAT(error_of("date,cases\n2020-03-01,many\n"),
             ContainsSubstring("line 2") && ContainsSubstring("not a number"));
  CHECK_THAT(error_of("date,cases\n2020-03-01,1\n9020-03-01,2\n"), ContainsSubstring("mistyped"));
  CHECK_THAT(error_of("date,cases\n2020-03-01,1e300\n"), ContainsSubstring("limit"));
  CHECK_THAT(error_of("date,new\n2020-03-01,-4\n"), ContainsSubstring("below zero"));
  CHECK_THAT(error_of("region,3/29/20,3/32/20,3/31/20\nA,1,2,3\n"), ContainsSubstring("3/32/20"));
}
