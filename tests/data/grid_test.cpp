#include "core/data/grid.hpp"

#include "core/data/csv_writer.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;

TEST_CASE("a grid reads the same however it was saved") {
  const test::TempFolder folder;
  for (const char* text : {"0.5,1,0.125\n0,2e-1,3\n",
                           "\xEF\xBB\xBF"
                           "0,5;1;0,125\r\n\r\n0;0,2;3;\r\n",
                           "0.5\t1\t0.125\n0\t.2\t3", "# shares\n 0.5  1 0.125\n0 0.2 3 \n"}) {
    INFO(text);
    const NumberGrid grid = read_grid(folder.write("g.csv", text));
    CHECK(grid.width == 3);
    CHECK(grid.height == 2);
    CHECK(grid.values == std::vector<float>{0.5F, 1, 0.125F, 0, 0.2F, 3});
  }
}

TEST_CASE("a grid of several blocks keeps its bits and its line numbers") {
  std::vector<float> values;
  CsvWriter out;
  for (int i = 0; i < 600 * 400; ++i) {
    out.number(values.emplace_back(1.0F / static_cast<float>(i + 1)));
    if (i % 600 == 599) out.end_row();
  }
  const test::TempFolder folder;
  CHECK((read_grid(folder.write("g.csv", out.str())).values == values));
  CHECK_THAT(test::input_error([&] { read_grid(folder.write("g.csv", out.str() + "1,2\n")); }),
             ContainsSubstring("line 401: ragged grid"));
}

TEST_CASE("a bad cell is named") {
  const test::TempFolder folder;
  for (const std::string cell : {"NaN", "inf", "1e39", "", "x"}) {
    CHECK_THAT(test::input_error([&] { read_grid(folder.write("g.csv", "1,2,3\n4," + cell + ",6\n")); }),
               ContainsSubstring("g.csv: line 2, column 2"));
  }
  CHECK_THAT(test::input_error([&] { read_grid(folder.write("g.csv", "")); }), ContainsSubstring("no row"));
  CHECK_THAT(test::input_error([&] { read_grid(folder / "none.csv"); }), ContainsSubstring("no such file"));
}
