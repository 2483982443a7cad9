#include "core/data/date.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using test::input_error;

namespace {

std::string first_of(const std::vector<std::string_view>& texts, DateOrder order = DateOrder::kUnknown) {
  const auto place = [](size_t i) { return "row " + std::to_string(i); };
  return parse_dates(texts, place, order)[0].iso();
}

std::string error_of(const std::vector<std::string_view>& texts) {
  return input_error([&] { first_of(texts); });
}

}  // namespace

TEST_CASE("the usual spellings give one date") {
  for (const char* text :
       {"2020-03-21", "2020/3/21", "20200321", "3/21/20", "21/03/2020", "21.03.2020", "21 Mar 2020",
        "21-MAR-20", "March 21st, 2020", "2020-03-21T23:59:00Z", "3/21/2020 12:00:00 AM", "43911"}) {
    INFO(text);
    CHECK(first_of({text}) == "2020-03-21");
  }
}

TEST_CASE("one date settles the order for all") {
  CHECK(first_of({"3/4/2020", "3/13/2020"}) == "2020-03-04");
  CHECK(first_of({"3/4/2020", "13/4/2020"}) == "2020-04-03");
  CHECK(first_of({"3/4/2020"}, DateOrder::kDayFirst) == "2020-04-03");
  CHECK(first_of({"03.04.2020"}) == "2020-04-03");
  CHECK_THAT(error_of({"3/3/2020", "3/4/2020"}), ContainsSubstring("row 1: day and month are ambiguous"));
  CHECK_THAT(error_of({"3/13/2020", "13/3/2020"}), ContainsSubstring("with the month first"));
}

TEST_CASE("the calendar is the real one") {
  for (const char* text : {"2021-02-29", "2020-13-01", "Lat", "1001", "2020-03", "2020-03-01x", ""})
    CHECK_FALSE(is_date(text));
  CHECK(parse_date("2020-03-01", "") - parse_date("2020-02-01", "") == 29);
  CHECK(parse_date("2020-07-04", "").weekday() == 6);
  CHECK(parse_date("1918-11-11", "").weekday() == 1);
}
