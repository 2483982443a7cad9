#include "tools/cli/ensemble_output.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "core/ensemble/results.hpp"
#include "tools/cli/progress.hpp"

namespace spreadlab::cli {

std::vector<std::string> ensemble_files(bool with_regions) {
  std::vector<std::string> names = {"bands.csv", "runs.csv"};
  if (with_regions) names.emplace_back("region_bands.csv");
  return names;
}

void finish_ensemble(Ensemble& ensemble, int runs, const std::shared_ptr<const Map>& map, int threads,
                     bool quiet) {
  const int missing = runs - static_cast<int>(ensemble.members().size());
  Progress progress("further run", missing, quiet);
  const bool complete = complete_ensemble(ensemble, runs, map, threads, [&](double share) {
    progress.show(static_cast<int>(share * missing));
    return !interrupted();
  });
  if (complete) return;
  throw std::runtime_error(
      fmt::format("stopped after {} of {} runs; no results were written", ensemble.members().size(), runs));
}

void write_ensemble(const Ensemble& ensemble, const Run& first, const Map* regions,
                    const OutputFolder& folder) {
  folder.write("bands.csv", bands_csv(ensemble));
  folder.write("runs.csv", runs_csv(ensemble));
  if (regions != nullptr) folder.write("region_bands.csv", region_bands_csv(ensemble, *regions));
  folder.write("summary.json", ensemble_summary_json(ensemble, first));
}

}  // namespace spreadlab::cli
