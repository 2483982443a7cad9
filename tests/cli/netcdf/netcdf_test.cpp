// grids.nc is read by other people's programs here: xarray, and GDAL's tools.

#include <fmt/core.h>

#include "core/geo/load.hpp"
#include "core/geo/map_file.hpp"
#include "tests/cli/program.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/maps.hpp"

using namespace spreadlab;

namespace {

struct Folder : test::Workspace {
  void succeed(const std::string& command) const {
    const test::Outcome outcome = shell(command);
    INFO(command << '\n' << outcome.err);
    REQUIRE(outcome.status == 0);
  }

  /// Runs Python with out/grids.nc as `grids` and out/totals.csv as `totals`. Debian's xarray is for
  /// Debian's Python, which need not be the first on the path.
  void check_in_xarray(const std::string& assertions) const {
    write("check.py",
          "import json, numpy, pandas, xarray\n"
          "grids = xarray.open_dataset('out/grids.nc')\n"
          "totals = pandas.read_csv('out/totals.csv', index_col='day')\n" +
              assertions);
    succeed("/usr/bin/python3 check.py");
  }

  double gdal_value(const std::string& layer, LatLon at) const {
    const test::Outcome outcome = shell(
        fmt::format("gdallocationinfo -b 1 -wgs84 NETCDF:out/grids.nc:{} {} {}", layer, at.lon, at.lat));
    INFO(outcome.err);
    REQUIRE_THAT(outcome.out, ContainsSubstring("Band 1:"));
    // Debian 13's GDAL prints no value for a cell that holds the fill value.
    const size_t value = outcome.out.find("Value:");
    return value == std::string::npos ? -1 : std::stod(outcome.out.substr(value + 6));
  }

  /// A scenario of one day with 10 cases at each position.
  void write_seeds(const std::string& map, const std::vector<LatLon>& positions) const {
    std::string seeds;
    for (const LatLon at : positions) {
      seeds += fmt::format(R"({}{{"lat": {}, "lon": {}, "infected": 10}})", seeds.empty() ? "" : ",", at.lat,
                           at.lon);
    }
    write("seeds.json",
          fmt::format(R"({{"version": 1, "model": "grid-sir", "map": "{}", "days": 1, "seeds": [{}]}})", map,
                      seeds));
  }

  /// own.slmap: one square region near Bern, and seeds.json with a seed at kInSquare.
  void make_own_map(const std::string& options) const {
    write("own.geojson", test::collection({test::square_feature(R"("name":"A","pop":90000)", 7.4, 46.9)}));
    succeed("spreadlab-mapmaker make --outlines own.geojson --population pop --cell-km 0.5 --out own.slmap " +
            options);
    write_seeds("own.slmap", {kInSquare});
  }
  static constexpr LatLon kInSquare{46.981, 7.422};
};

constexpr const char* kClassic =
    R"({"version": 1, "model": "classic-grid-sir", "days": 9, "parameters": {"width": 300, "height": 3},
        "grids": {"I": 0.01}})";

}  // namespace

TEST_CASE("xarray finds the dates, the sea and the run's own totals") {
  const Folder folder;
  const std::string scenario = GENERATE(as<std::string>(), "us-outbreak", "us-hospitals");
  folder.succeed("spreadlab run " + scenario +
                 " --set days=20 --set start=2020-02-20 --coarsen 8 --out out --netcdf infected "
                 "--netcdf population --netcdf Infected --netcdf-every 8");
  folder.check_in_xarray(R"(
assert list(grids.time.dt.strftime('%F')) == ['2020-02-20', '2020-02-28', '2020-03-07', '2020-03-11']
assert set(grids.data_vars) == {'crs', 'infected', 'population'}
assert grids.infected.shape == (4, 224, 368) and grids.infected.encoding['zlib']
assert 0.4 < float(grids.infected.isnull().mean()) < 0.5
assert grids.population.units == 'km-2' and grids.infected.units == '1'
people = (grids.infected * grids.population).astype(float).sum(['x', 'y']) * (8 * 1.64) ** 2
infected = totals.filter(items=list('IEAYH')).sum(axis=1)[[0, 8, 16, 20]]
assert numpy.allclose(people, infected, rtol=1e-4), (people, infected)
assert grids.crs.grid_mapping_name == 'albers_conical_equal_area'
assert list(grids.crs.standard_parallel) == [29.5, 45.5] and grids.crs.longitude_of_central_meridian == -96
assert json.loads(grids.scenario) == json.load(open('out/summary.json'))['scenario']
assert 'Census' in grids.acknowledgement
)");
}

TEST_CASE("GDAL finds each seed in its own cell of the full US grid") {
  const Folder folder;
  const std::vector<LatLon> cities = {{40.75, -73.98}, {47.61, -122.32}, {25.78, -80.22}, {32.75, -117.13}};
  folder.write_seeds("us", cities);
  folder.succeed("spreadlab run seeds.json --out out --no-regions --netcdf infected --netcdf population");
  for (const LatLon city : cities) {
    CHECK(folder.gdal_value("infected", city) * folder.gdal_value("population", city) * 1.64 * 1.64 ==
          Approx(10).epsilon(1e-4));
  }
  CHECK(folder.gdal_value("population", cities[0]) > 10'000);
  CHECK(folder.gdal_value("population", {27, -90}) == -1);
  CHECK_THAT(folder.shell("gdalsrsinfo -o epsg NETCDF:out/grids.nc:infected").out,
             ContainsSubstring("EPSG:5070"));
}

TEST_CASE("a map of one's own is placed in any projection, by its WKT and by its CF attributes alone") {
  const Folder folder;
  const auto [options, cf_names_it] =
      GENERATE(std::pair("", true), std::pair("--crs EPSG:32632", true), std::pair("--crs EPSG:3034", true),
               std::pair("--crs EPSG:6933", false), std::pair("--crs EPSG:8857", false));
  INFO(options);
  folder.make_own_map(options);
  folder.succeed("spreadlab run seeds.json --out out --netcdf infected");
  CHECK(folder.gdal_value("infected", Folder::kInSquare) > 0);
  if (cf_names_it) {
    folder.succeed(
        "/usr/bin/python3 -c \"import netCDF4; file = netCDF4.Dataset('out/grids.nc', 'a'); "
        "file['crs'].delncattr('crs_wkt'); file.close()\"");
    CHECK(folder.gdal_value("infected", Folder::kInSquare) > 0);
  }
  CHECK((folder.shell("gdalinfo NETCDF:out/grids.nc:lat").status != 0) == cf_names_it);
}

TEST_CASE(
    "a map that records no coordinate system keeps its fingerprint, and gets latitudes and longitudes") {
  const Folder folder;
  folder.make_own_map("");
  Map map = load_map({.file = folder / "own.slmap"}, 1);
  const std::string fingerprint = fingerprint_of(map);
  map.georeference = {};
  CHECK(fingerprint_of(map) == fingerprint);
  folder.write("own.slmap", encode_map(map));
  folder.succeed("spreadlab run seeds.json --out out --netcdf infected");
  folder.check_in_xarray(R"(
first = grids.infected[0]
seed = first.isel(first.argmax(['y', 'x']))
assert 'crs' not in grids and abs(seed.lat - 46.981) < 0.003 and abs(seed.lon - 7.422) < 0.004, seed
)");
}

TEST_CASE("with no map, the last frame is the classic rule's final grid") {
  const Folder folder;
  folder.write("classic.json", kClassic);
  folder.succeed("spreadlab run classic.json --out out --grids --netcdf I --netcdf-every 4");
  folder.check_in_xarray(R"(
assert len(grids.time) == 4 and 'crs' not in grids
assert (grids.I[-1] == numpy.loadtxt('out/I.csv', delimiter=',', dtype='float32')).all()
)");
}

TEST_CASE("the file has the same bytes at another time and on other threads") {
  const Folder folder;
  folder.succeed(
      "run='spreadlab run us-outbreak --set days=9 --coarsen 8 --netcdf infected'; "
      "$run --out a --threads 1 && sleep 1.1 && $run --out b --threads 3 && cmp a/grids.nc b/grids.nc");
}

TEST_CASE("no room for the file is a plain error") {
  const Folder folder;
  folder.write("classic.json", kClassic);
  // In blocks of 512 bytes: enough for all but grids.nc.
  const test::Outcome outcome =
      folder.shell("ulimit -f 20; spreadlab run classic.json --set width=9 --out out --netcdf I");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, ContainsSubstring("grids.nc was not written: File too large"));
  CHECK(!std::filesystem::exists(folder / "out/grids.nc"));
}

TEST_CASE("an unknown layer and a model of regions are refused") {
  const Folder folder;
  const test::Outcome layer = folder.spreadlab("run us-outbreak --coarsen 16 --out out --netcdf sick");
  CHECK(layer.status == 2);
  CHECK_THAT(layer.err, ContainsSubstring("--netcdf") && ContainsSubstring("ever_infected"));
  const test::Outcome regions = folder.spreadlab("run us-neighbours --out out --netcdf infected");
  CHECK(regions.status == 2);
  CHECK_THAT(regions.err, ContainsSubstring("no cells"));
}
