#include "core/cases/totals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/base/error.hpp"
#include "core/data/text.hpp"

namespace spreadlab::cases {

void settle_repeats(Sources& sources) {
  const auto earlier = [](const Entry& a, const Entry& b) { return a.date < b.date; };
  const auto not_earlier = [](const Entry& a, const Entry& b) { return a.date >= b.date; };
  size_t copies = 0;
  size_t added = 0;
  for (Source& source : sources.all) {
    std::vector<Entry>& entries = source.entries;
    if (std::adjacent_find(entries.begin(), entries.end(), not_earlier) == entries.end()) continue;
    std::stable_sort(entries.begin(), entries.end(), earlier);
    std::vector<Entry> kept;
    for (const Entry& entry : entries) {
      if (kept.empty() || kept.back().date != entry.date) {
        kept.push_back(entry);
      } else if (!is_known(kept.back().value)) {
        kept.back() = entry;
      } else if (!is_known(entry.value) || entry.value == kept.back().value) {
        ++copies;
      } else if (sources.adds_repeats) {
        kept.back().value += entry.value;
        ++added;
      } else {
        throw InputError(
            fmt::format("{}: line {}", sources.where, entry.line),
            fmt::format("{} has {} on {}, but line {} says {}; keep one row for each region and date",
                        source.label().empty() ? "the table" : in_quotes(source.label()), entry.value,
                        entry.date.iso(), kept.back().line, kept.back().value));
      }
    }
    entries = std::move(kept);
  }
  if (copies > 0) sources.notes.push_back(fmt::format("Exact repeats of a count, taken once: {}", copies));
  if (added > 0)
    sources.notes.push_back(fmt::format("Second rows for a place, added to the first: {}", added));
}

Counts guess_counts(const Sources& sources) {
  double rises = 0;
  double falls = 0;
  double risen = 0;
  double fallen = 0;
  for (const Source& source : sources.all) {
    double before = kMissing;
    for (const Entry& entry : source.entries) {
      if (!is_known(entry.value)) continue;
      if (entry.value < 0) return Counts::kDaily;
      const double change = entry.value - (is_known(before) ? before : 0);
      (change > 0 ? risen : fallen) += std::abs(change);
      if (is_known(before) && change != 0) ++(change > 0 ? rises : falls);
      before = entry.value;
    }
  }
  const bool often = 2 * falls > rises || (falls >= 3 && 4 * falls > rises);
  return often || fallen > 0.3 * risen ? Counts::kDaily : Counts::kCumulative;
}

std::vector<double> running_totals(const Source& source, Counts counts, Date first, int days) {
  std::vector<double> totals(days, kMissing);
  double sum = 0;
  for (const Entry& entry : source.entries) {
    if (is_known(entry.value))
      totals[entry.date - first] = counts == Counts::kDaily ? sum += entry.value : entry.value;
  }
  return totals;
}

std::vector<std::vector<double>> share_out(const std::vector<double>& totals,
                                           const std::vector<double>& weights) {
  std::vector<std::vector<double>> parts;
  std::vector<double> rest = totals;
  for (size_t i = 0; i + 1 < weights.size(); ++i) {
    const double share = weights[i] / std::accumulate(weights.begin() + i, weights.end(), 0.0);
    std::vector<double>& part = parts.emplace_back(rest.size());
    for (size_t day = 0; day < rest.size(); ++day) {
      part[day] = std::floor(std::floor(rest[day]) * share + 0.5);
      rest[day] -= part[day];
    }
  }
  parts.push_back(std::move(rest));
  return parts;
}

Falls lower_earlier_totals(std::vector<double>& totals) {
  Falls falls;
  double least = std::numeric_limits<double>::infinity();
  double next = least;
  int next_day = 0;
  for (int day = static_cast<int>(totals.size()) - 1; day >= 0; --day) {
    const double reported = totals[day];
    if (!is_known(reported)) continue;
    if (reported > next) ++falls.count;
    if (reported - next > falls.largest) falls = {falls.count, reported - next, next_day};
    next = reported;
    next_day = day;
    least = std::min(least, reported);
    totals[day] = least > 0 ? least : 0;
  }
  return falls;
}

}  // namespace spreadlab::cases
