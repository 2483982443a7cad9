#include "core/models/field.hpp"

#include "core/geo/grid.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/maps.hpp"
#include "tests/support/scenarios.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

/// Four columns, each a region, with 1, 10, 100 and 1,000 people a cell; two regions a district.
struct Fields : TempFolder {
  static constexpr double kPeople[] = {1, 10, 100, 1000};
  Map map = make_map({.width = 4,
                      .height = 2,
                      .people = [](int x, int) { return kPeople[x]; },
                      .region = [](int x, int) { return x; },
                      .regions_per_district = 2});

  std::vector<float> first_row(const std::string& beta) const {
    const Scenario checked =
        scenario(R"({"version": 1, "model": "grid-sir", "map": "us", "days": 1, "parameters": {"beta": )" +
                     beta + "}}",
                 path());
    ThreadPool pool(1);
    NumberGrid grid = values_by_cell(checked.parameters["beta"], {checked, &map, pool});
    grid.values.resize(grid.width);
    return grid.values;
  }

  std::vector<float> from_table(const std::string& csv, const std::string& more = "") const {
    write("beta.csv", csv);
    return first_row(R"({"table": "beta.csv")" + more + "}");
  }
};

}  // namespace

TEST_CASE("a region's row beats its district's, which beats the default") {
  const Fields fields;
  CHECK(fields.from_table("region,beta\nR1,0.5\nD0,0.25\n", R"(, "default": 1)") ==
        std::vector<float>{0.25, 0.5, 1, 1});
  CHECK(fields.from_table("State;note;Beta\nD1;x;0,5\nD0;y;2\n") == std::vector<float>{2, 2, 0.5, 0.5});
  CHECK(fields.from_table("state,county,a\nD0,,1\nD1,,2\nD1,R3,3\n", R"(, "column": "a")") ==
        std::vector<float>{1, 1, 2, 3});
}

TEST_CASE("a cell of two regions takes their mean by people") {
  Fields fields;
  fields.map.grid = coarsened(fields.map.grid, 2);
  CHECK(fields.from_table("region,beta\nR0,11\nR1,0\nR2,0\nR3,1.1\n") == std::vector<float>{1, 1});
}

TEST_CASE("a bad table names its line") {
  const Fields fields;
  const auto error = [&](const std::string& csv) { return input_error([&] { fields.from_table(csv); }); };
  CHECK_THAT(error("region,beta\nD0,1\nD1,-1\n"),
             ContainsSubstring("line 3") && ContainsSubstring("negative"));
  CHECK_THAT(error("region,beta\nD0,1\nD0,2\n"),
             ContainsSubstring("line 3") && ContainsSubstring("on line 2"));
  CHECK_THAT(error("region,beta\nR22,1\n"), ContainsSubstring("line 2") && ContainsSubstring("\"R2\""));
  CHECK_THAT(error("region,beta\n"), ContainsSubstring("no rows"));
  CHECK_THAT(error("region,beta\nD0,1\n"), ContainsSubstring("no row gives beta for \"R2\""));
}

TEST_CASE("values by density are straight over its logarithm, and level beyond the points") {
  const std::vector<float> row = Fields().first_row(R"({"density": [[5, 1], [500, 3]]})");
  CHECK(row[0] == 1);
  CHECK(row[1] == Approx(1.30103));
  CHECK(row[2] == Approx(2.30103));
  CHECK(row[3] == 3);
}

TEST_CASE("a grid file fits the map at its own or a coarser size, and at no other") {
  const Fields fields;
  fields.write("same.csv", "1,2,3,4\n5,6,7,8\n");
  fields.write("coarse.csv", "1,2\n");
  fields.write("wrong.csv", "1,2,3\n");
  CHECK(fields.first_row(R"("same.csv")") == std::vector<float>{1, 2, 3, 4});
  CHECK(fields.first_row(R"({"grid": "coarse.csv"})") == std::vector<float>{1, 1, 2, 2});
  CHECK_THAT(input_error([&] { fields.first_row(R"("wrong.csv")"); }),
             ContainsSubstring("the map has 4 by 2"));
}
