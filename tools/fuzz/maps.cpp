#include "core/geo/grid.hpp"
#include "core/geo/map_file.hpp"
#include "core/geo/outlines.hpp"
#include "core/scenario/read.hpp"
#include "tools/fuzz/fuzz.hpp"

using namespace spreadlab;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  return fuzz::allowing_refusal([&] {
    const auto map = std::make_shared<const Map>(decode_map(fuzz::sealed(data, size), "fuzzed.slmap"));
    RegionShapes(*map).triangles(0);
    if (map->grid.width * map->grid.height > 10'000) return;
    if (map->grid.width > 0) coarsened(map->grid, 2);
    for (const ModelSpec* model : all_models()) {
      fuzz::allowing_refusal([&] {
        std::vector<std::string> settings = {"model=" + model->name};
        if (model->takes_seeds_and_measures) settings.emplace_back("initial_infected=0.1");
        if (model->map == MapNeed::kCells && !map->routes.empty()) settings.emplace_back("flights=1");
        ThreadPool pool(1);
        Run run(parse_scenario(R"({"model": "grid-sir", "map": "us", "days": 1})", {.overrides = settings}),
                map, pool);
        fuzz::take_a_step(run);
      });
    }
  });
}
