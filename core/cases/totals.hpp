#pragma once

#include <vector>

#include "core/cases/sources.hpp"

/// The second step of reading: from entries to running totals that never fall.
namespace spreadlab::cases {

/// Sorts each source's entries by date and leaves one a day. Two that differ are an InputError.
void settle_repeats(Sources& sources);

/// Totals seldom fall, and daily counts do so about every other day.
Counts guess_counts(const Sources& sources);

/// The total so far on each of `days` days from `first`.
std::vector<double> running_totals(const Source& source, Counts counts, Date first, int days);

/// Whole cases in proportion to `weights`. The parts add up to the totals, and none falls unless they do.
std::vector<std::vector<double>> share_out(const std::vector<double>& totals,
                                           const std::vector<double>& weights);

struct Falls {
  int count = 0;
  double largest = 0;
  int day_of_largest = 0;
};

/// A fall is taken as a correction of the days before it: each total becomes the least of itself and all
/// later.
Falls lower_earlier_totals(std::vector<double>& totals);

}  // namespace spreadlab::cases
