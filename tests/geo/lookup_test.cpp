#include "core/geo/lookup.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace spreadlab {
namespace {

TEST_CASE("places are found as people write them") {
  const Map map{
      .regions = {{"01001", "Autauga County", 0}, {"48269", "King County", 1}, {"53033", "King County", 2}},
      .districts = {{"01", "Alabama", "AL"}, {"48", "Texas", "TX"}, {"53", "Washington", "WA"}}};
  const PlaceLookup lookup(map);
  for (const char* text : {"01001", "1001", "1001.0", " autauga COUNTY "})
    CHECK(lookup.find_region(text) == 0U);
  for (const char* text : {"King County, WA", "king county, washington"})
    CHECK(lookup.find_region(text) == 2U);
  for (const char* text : {"48", "tx", "Texas"}) CHECK(lookup.find_district(text) == 1U);
  for (const char* text : {"1001.5", "", "0", "King County"}) CHECK_FALSE(lookup.find_region(text));

  CHECK(test::input_error([&] { lookup.region("53034", "run.json"); }) ==
        R"(run.json: unknown region "53034"; did you mean "53033"?)");
  CHECK_THAT(test::input_error([&] { lookup.region("King County", ""); }),
             ContainsSubstring("several regions"));
  CHECK_THAT(test::input_error([&] { lookup.district("Texsa", ""); }), ContainsSubstring(R"(mean "Texas")"));
}

TEST_CASE("an accent may be composed or not, in either case") {
  CHECK(place_key("DO\u00D1A Ana") == place_key("Don\u0303a Ana"));
  CHECK(place_key("Bj\u00F6rk") != place_key("Bjork"));
}

}  // namespace
}  // namespace spreadlab
