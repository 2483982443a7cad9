#include "core/geo/map_file.hpp"

#include <random>

#include "core/base/digest.hpp"
#include "core/data/text.hpp"
#include "core/geo/bytes.hpp"
#include "core/geo/grid.hpp"
#include "core/geo/load.hpp"
#include "core/geo/outlines.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace spreadlab {
namespace {

/// Frozen: two touching squares of 0.1 degrees, West and East, with one of everything that a map can hold.
constexpr const char* kSample = "tests/geo/samples/version-1.slmap";

std::string without_checksum(const std::string& bytes) { return bytes.substr(0, bytes.size() - 16); }

std::string with_checksum(const std::string& body) {
  Digest digest;
  digest.add(std::span(body));
  return body + digest.hex();
}

std::string error_of(const std::string& bytes) {
  return test::input_error([&] { decode_map(bytes, "x.slmap"); });
}

TEST_CASE("a map of version 1 still reads") {
  const Map map = load_map({.file = kSample});
  REQUIRE(map.regions.size() == 2);
  CHECK(map.regions[0].name == "West");
  CHECK(map.regions[0].population == 1000);
  CHECK(map.regions[1].population == 250.5);
  CHECK(map.regions[1].area_km2 == Approx(11.06 * 10.96).epsilon(0.03));
  CHECK(map.districts[map.regions[1].district].name == "Hills");
  CHECK(map.credits == std::vector<std::string>{"Made up for tests"});
  CHECK(map.grid.cell_km == 2);
  CHECK(map.neighbours == std::vector<std::vector<uint32_t>>{{1}, {0}});
  CHECK(RegionShapes(map).region_at(map.project({10.05, 20.15}).value_or(Point{})) == 1U);
  CHECK(map.flows.at(0).people == 40);
  CHECK(map.places.at(0).name == "Westport");
  CHECK(map.airports.at(map.routes.at(0).to).code == "EEE");
  CHECK(map.routes[0].flights_per_day == Approx(2).epsilon(0.001));
}

TEST_CASE("writing what was read gives the same bytes") {
  const std::string bytes = read_bytes(kSample);
  CHECK(encode_map(decode_map(bytes, kSample)) == bytes);
}

TEST_CASE("numbers are stored exactly") {
  for (const double value : {0.0, 7.0, -7.0, 0.1, -96.1234, 1.0 / 3, 1e-300, 1e15, 123456789.125, -1e200}) {
    ByteWriter out;
    out.number(value);
    ByteReader in(out.bytes, "");
    CHECK(in.number(-1e300, 1e300) == value);
    CHECK(in.done());
  }
}

TEST_CASE("a map needs no grid, and a reader skips sections that it does not know") {
  const Map bare{.regions = {{.id = "A", .population = 1.0 / 3}}, .districts = {{"D"}}, .extent = {1, 1}};
  const Map map = decode_map(with_checksum(without_checksum(encode_map(bare)) + "XTRA\3abc"), "");
  CHECK(map.regions.at(0).population == 1.0 / 3);
  CHECK(map.grid.width == 0);
}

TEST_CASE("a map that is cut short, altered, foreign or newer is refused") {
  const std::string bytes = read_bytes(kSample);
  for (size_t at = 0; at < bytes.size(); at += 1 + at / 50) {
    std::string altered = bytes;
    altered[at] ^= 4;
    CHECK(error_of(altered).starts_with("x.slmap: "));
    CHECK(error_of(bytes.substr(0, at)).starts_with("x.slmap: "));
  }
  CHECK_THAT(error_of("<!doctype html>"), ContainsSubstring("not a Spreadlab map"));
  CHECK_THAT(error_of(std::string(kMapMagic) + '\2'), ContainsSubstring("format version 2"));
}

TEST_CASE("absurd sizes are refused even under a right checksum") {
  const Map sample = load_map({.file = kSample});
  Map map = sample;
  map.grid.width = 2'000'000'000;
  CHECK_THAT(error_of(encode_map(map)), ContainsSubstring("out of range"));
  map = sample;
  map.regions[0].population += 1;
  CHECK_THAT(error_of(encode_map(map)), ContainsSubstring("do not add up"));
  map = sample;
  map.places.clear();
  CHECK_THAT(error_of(with_checksum(without_checksum(encode_map(map)) + "PLAC\5\xff\xff\xff\xff\x0f")),
             ContainsSubstring("longer than the file"));
}

TEST_CASE("random damage under a right checksum gives an error or a usable map") {
  Map small = load_map({.file = kSample});
  small.projection = Projection::sample({{10, 20}, {11, 21}}, 4, [](LatLon) { return Projection::Node{}; });
  const std::string body = without_checksum(encode_map(small));
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string damaged = body;
    damaged[random() % body.size()] = static_cast<char>(random());
    try {
      const Map map = decode_map(with_checksum(damaged), "");
      REQUIRE(people_per_cell(coarsened(map.grid, 2)).size() <= people_per_cell(map.grid).size());
      REQUIRE(RegionShapes(map).triangles(0).size() % 3 == 0);
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > 1000);
}

TEST_CASE("loading coarsens a finer file, and refuses a coarser one") {
  const Map full = load_map({.file = kSample});
  const Map coarse = load_map({.file = kSample}, 4);
  CHECK(coarse.grid.people == coarsened(full.grid, 4).people);
  CHECK(coarse.fingerprint == full.fingerprint);
  const test::TempFolder folder;
  const auto file = folder.write("coarse.slmap", encode_map(coarse));
  CHECK_THAT(test::input_error([&] { load_map({.file = file}, 2); }), ContainsSubstring("coarsened by 4"));
  CHECK_THAT(test::input_error([&] { load_map({.file = file}, 3); }), ContainsSubstring("1, 2, 4, 8 or 16"));
  CHECK_THAT(test::input_error([] { load_map({.name = "../us"}); }), ContainsSubstring("there is no map"));
}

}  // namespace
}  // namespace spreadlab
