#pragma once

#include <string>

#include "core/run/run.hpp"

namespace spreadlab {

/// What summary.json holds, for the days run so far: version, scenario, map {name, source, fingerprint,
/// credits}, coarsen, day, population, peak {day, date, infected}, peak_new_infections {day, date, people},
/// totals {infections, and each column's last value}, person_days {measure: number}, facts, state_hash.
std::string summary_json(const Run& run);

/// The same in a few plain sentences.
std::string summary_words(const Run& run);

}  // namespace spreadlab
