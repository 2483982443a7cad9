#include "core/geo/load.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace spreadlab {
namespace {

using Lists = std::vector<std::vector<uint32_t>>;
using Link = std::filesystem::path MapRequest::*;

constexpr const char* kTrees = "name,population\nAsh,10\nBirch,20\nCedar,30\n";
constexpr const char* kCounties = "name,population\n46102,1\n46103,1\n51019,1\n51680,1\n";

Map load(Link link, const std::string& text, const char* regions = kTrees) {
  const test::TempFolder folder;
  MapRequest request{.regions = folder.write("regions.csv", regions)};
  request.*link = folder.write("links.csv", text);
  return load_map(request);
}

std::string error_of(Link link, const std::string& text, const char* regions = kTrees) {
  return test::input_error([&] { load(link, text, regions); });
}

TEST_CASE("an edge list may give each pair once or twice") {
  const Map once = load(&MapRequest::adjacency, "a,b\nBirch,Ash\n");
  CHECK(once.neighbours == Lists{{1}, {0}, {}});
  CHECK_THAT(once.notes.at(0), ContainsSubstring(R"(no neighbours for these regions (1): "Cedar")"));
  CHECK(load(&MapRequest::adjacency, "a,b\nBirch,Ash\nash,birch\nAsh,Ash\n").fingerprint == once.fingerprint);
  CHECK(load(&MapRequest::adjacency, "a,b\nCedar,Ash\n").fingerprint != once.fingerprint);
  CHECK_THAT(error_of(&MapRequest::adjacency, "a,b\nAsh,Birch\nAsh,Ceder\n"),
             ContainsSubstring(R"(line 3, column "b": unknown region "Ceder"; did you mean "Cedar"?)"));
}

TEST_CASE("the Census layout of 2010 is read, with recoded counties") {
  const Map map = load(&MapRequest::adjacency,
                       "\"One\"\t46113\t\"One\"\t46113\n\t\t\"Two\"\t46103\n\t\t\"Ca\xF1on\"\t46007\n"
                       "\t51515\t\"Around\"\t51019\n\t\t\"Beside\"\t51680\n",
                       kCounties);
  CHECK(map.neighbours == Lists{{1}, {0}, {3}, {2}});
  CHECK_THAT(map.notes.back(), ContainsSubstring(R"(not on the map (1): "46007")"));
}

TEST_CASE("flows are sorted and added up") {
  const Map map =
      load(&MapRequest::flows, "home,work,people\nCedar,Ash,2\nAsh,Birch,1\nCedar,Ash,3\nAsh,Cedar,0\n");
  REQUIRE(map.flows.size() == 2);
  CHECK(map.flows[0].work == 1);
  CHECK(map.flows[1].home == 2);
  CHECK(map.flows[1].people == 5);
  CHECK_THAT(error_of(&MapRequest::flows, "home,work,people\nAsh,Birch,-1\n"), ContainsSubstring("negative"));
  CHECK_THAT(error_of(&MapRequest::flows, "home,wrok,people\nAsh,Birch,1\n"), ContainsSubstring("wrok"));
}

TEST_CASE("flows to other states are reported, but a wrong code in the map's own is an error") {
  const Map map = load(&MapRequest::flows, "from,to,workers\n46102,46103,5\n46102,02013,1\n", kCounties);
  CHECK(map.flows.size() == 1);
  CHECK_THAT(map.notes.at(0), ContainsSubstring("02013"));
  CHECK_THAT(error_of(&MapRequest::flows, "from,to,workers\n46102,46104,5\n", kCounties),
             ContainsSubstring("unknown region"));
}

TEST_CASE("distances come as a list or a square") {
  const std::vector<double> km = {0, 1, 2, 1, 0, 3, 2, 4, 0};
  for (const char* text :
       {"from,to,km\nAsh,Birch,1\nCedar,Ash,2\nBirch,Cedar,3\nCedar,Birch,4\n",
        "from,to,distance_m\nAsh,Birch,1000\nCedar,Ash,2000\nBirch,Cedar,3000\nCedar,Birch,4000\n",
        ",Cedar,Ash,Birch\nAsh,2,0,1\nBirch,3,,0\nCedar,0,2,4\n"}) {
    CHECK(load(&MapRequest::distances, text).distance_km == km);
  }
  CHECK_THAT(error_of(&MapRequest::distances, "from,to,km\nAsh,Birch,1\n"),
             ContainsSubstring(R"(no distance between "Ash" and "Cedar")"));
  CHECK_THAT(error_of(&MapRequest::distances, "from,to,km\nAsh,Birch,1\nAsh,Birch,2\n"),
             ContainsSubstring("line 3"));
}

}  // namespace
}  // namespace spreadlab
