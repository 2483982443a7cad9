#include <cstdlib>

#include "core/scenario/files.hpp"
#include "core/scenario/read.hpp"
#include "core/scenario/write.hpp"
#include "tools/fuzz/fuzz.hpp"

using namespace spreadlab;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const auto map = std::make_shared<const Map>(load_map({.file = fuzz::kSampleMap}));
  return fuzz::allowing_refusal([&] {
    Scenario scenario = parse_scenario(std::string(data, data + size));
    const std::string written = scenario_json(scenario);
    try {
      if (scenario_json(parse_scenario(written)) != written) std::abort();
    } catch (const InputError&) {
      std::abort();
    }
    // It runs on the sample map whatever it names, and opens no file.
    scenario.map = MapRequest{.name = "sample"};
    if (!named_files(scenario).empty()) return;
    ThreadPool pool(1);
    Run run(scenario, map, pool);
    fuzz::take_a_step(run);
  });
}
