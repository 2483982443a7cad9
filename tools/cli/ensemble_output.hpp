#pragma once

#include "core/ensemble/ensemble.hpp"
#include "tools/cli/output_folder.hpp"

namespace spreadlab::cli {

/// The names of the files that write_ensemble adds.
std::vector<std::string> ensemble_files(bool with_regions);

/// Runs what is missing of `runs` runs, showing progress. Throws if interrupted.
void finish_ensemble(Ensemble& ensemble, int runs, const std::shared_ptr<const Map>& map, int threads,
                     bool quiet);

/// Writes the bands, by region too if there is a map, and a summary.json of `first` with the ensemble's
/// figures.
void write_ensemble(const Ensemble& ensemble, const Run& first, const Map* regions,
                    const OutputFolder& folder);

}  // namespace spreadlab::cli
