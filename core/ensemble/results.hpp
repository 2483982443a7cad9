#pragma once

#include <string>

#include "core/ensemble/ensemble.hpp"

/// An ensemble of one run or more, written out.
namespace spreadlab {

/// day, date, quantity, p05, p25, median, p75, p95
std::string bands_csv(const Ensemble& ensemble);

/// region, quantity, p05, p25, median, p75, p95, for each outcome.
std::string region_bands_csv(const Ensemble& ensemble, const Map& map);

/// run, seed, each parameter that was drawn, each outcome, died_out, state_hash
std::string runs_csv(const Ensemble& ensemble);

/// The summary of the ensemble's first run, and under "ensemble" {runs, ranges {key: [low, high]},
/// dies_out {chance, low, high}, outcomes {name: {p05, ..., p95}}, state_hash}.
std::string ensemble_summary_json(const Ensemble& ensemble, const Run& first);

/// That "ensemble" with days [...] and bands {quantity: {p05: [...], ..., p95: [...]}}, for a chart.
std::string ensemble_chart_json(const Ensemble& ensemble);

/// In a few plain sentences.
std::string ensemble_words(const Ensemble& ensemble);

}  // namespace spreadlab
