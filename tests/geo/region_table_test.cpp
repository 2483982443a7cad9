#include "core/geo/load.hpp"
#include "core/geo/outlines.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/maps.hpp"

namespace spreadlab {
namespace {

using test::collection;
using test::square_feature;

const std::string kHeader = "name,district,type,population,area_m2,lat,lon\n";
const std::string kRows = "Ash,North,P,1200,2500000,0.05,20.05\nBirch,South,C,90000,4e7,0.05,20.15\n";

Map load(const std::string& table, const std::string& outlines = {}) {
  const test::TempFolder folder;
  return load_map({.regions = folder.write("regions.csv", table),
                   .outlines = outlines.empty() ? "" : folder.write("shapes.geojson", outlines)});
}

std::string error_of(const std::string& table, const std::string& outlines = {}) {
  return test::input_error([&] { load(table, outlines); });
}

TEST_CASE("a region table makes a map") {
  const Map map = load(kHeader + kRows);
  REQUIRE(map.regions.size() == 2);
  const Region& birch = map.regions[1];
  CHECK(birch.id == "Birch");
  CHECK(map.districts[birch.district].name == "South");
  CHECK(birch.type == 'C');
  CHECK(birch.population == 90000);
  CHECK(birch.area_km2 == 40);
  CHECK(distance_km(birch.position, map.regions[0].position) == Approx(11.12).margin(0.01));
  CHECK(map.missing_columns.empty());
  CHECK(map.neighbours.empty());
}

TEST_CASE("the fingerprint follows the table's contents, not its spelling") {
  const std::string fingerprint = load(kHeader + kRows).fingerprint;
  CHECK(load("\xEF\xBB\xBFOur regions\r\n\r\nName;District;Type;Population;Area "
             "(km2);Latitude;Longitude;Note\r\n"
             "Ash;North;village;1.200;2,5;0,05;20,05;x\r\nBirch;South;c;90.000;40;0,05;20,15;y\r\n")
            .fingerprint == fingerprint);
  CHECK(load(kHeader + kRows + "Cedar,South,P,0,1,0.05,20.15\n").fingerprint != fingerprint);
}

TEST_CASE("names and populations alone will do") {
  const Map map = load("name,population,aera\nA,1,0\nB,2,0\nC,0,0\n");
  CHECK(map.missing_columns == std::vector<std::string>{"type", "area_m2", "lat", "lon"});
  CHECK(map.ignored_columns == std::vector<std::string>{"aera"});
  CHECK(map.districts.size() == 1);
  CHECK(map.regions[0].position != map.regions[1].position);
  CHECK(map.regions[2].position.y_km < map.extent.y_km);
}

TEST_CASE("districts that differ only in punctuation are reported") {
  const Map map = load(kHeader + kRows + "Cedar,North.,P,1,1,0,20\n");
  CHECK(map.districts.size() == 3);
  CHECK_THAT(map.notes.at(0), ContainsSubstring(R"(line 4: "North." and "North" count as two districts)"));
}

TEST_CASE("a faulty table is refused with its row and a suggestion") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {kHeader + kRows + "ash,North,P,1,1,0,20\n", R"(line 4: duplicate name "ash", already used on line 2)"},
      {"name,populaton\nA,1\n", R"("populaton")"},
      {kHeader + "Ash,North,vilage,1,1,0,20\n", R"(did you mean "village")"},
      {kHeader + "Ash,North,P,-5,1,0,20\n", R"(line 2, column "population": is -5, but cannot be negative)"},
      {kHeader + "Ash,North,P,5,1,120,20\n", "from -90 to 90"},
      {kHeader + "Ash,,P,5,1,0,20\n", R"(column "district": is empty)"},
      {kHeader, "regions.csv"},
  }));
  CHECK_THAT(error_of(text), ContainsSubstring(message));
}

TEST_CASE("outlines give neighbours, and areas and centres that the table lacks") {
  const Map map = load("name,population\nAsh,1\nBirch,2\n",
                       collection({square_feature(R"("label":"birch","n":1)", 20.1, 0),
                                   square_feature(R"("label":"Ash","n":2)", 20, 0)}));
  CHECK(map.neighbours == std::vector<std::vector<uint32_t>>{{1}, {0}});
  CHECK(map.missing_columns == std::vector<std::string>{"type"});
  CHECK(map.regions[1].area_km2 == Approx(11.1195 * 11.1195).epsilon(1e-3));
  CHECK(map.regions[1].centre.lon == Approx(20.15));
  CHECK(map.notes.empty());
}

TEST_CASE("outlines and regions that match nothing are reported") {
  const Map map = load(kHeader + kRows, collection({square_feature(R"("name":"Ash")", 20, 0),
                                                    square_feature(R"("name":"Brich")", 20.1, 0)}));
  CHECK_FALSE(RegionShapes(map).has_outline(1));
  REQUIRE(map.notes.size() == 2);
  CHECK_THAT(map.notes[0], ContainsSubstring("Brich"));
  CHECK_THAT(map.notes[1], ContainsSubstring("Birch"));
}

TEST_CASE("faulty outlines are refused with their cause") {
  const auto [outlines, message] = GENERATE(table<std::string, std::string>({
      {"{\"features\": [", "not valid JSON"},
      {"[1, 2]", "FeatureCollection"},
      {std::string(100'000, '['), "nested deeper"},
      {collection({square_feature(R"("name":"Ashe")", 20, 0)}), R"(did you mean "Ashe")"},
      {collection({square_feature(R"("name":"Ash")", 350000, 6e5)}), "EPSG:4326"},
      {R"({"features":[{"id":"Ash","geometry":{"type":"Polygon","coordinates":[1]}}]})", "feature 1"},
      {R"({"features":[7,{"id":"Ash","geometry":null}]})", "is a polygon"},
  }));
  CHECK_THAT(error_of(kHeader + kRows, outlines), ContainsSubstring(message));
}

}  // namespace
}  // namespace spreadlab
