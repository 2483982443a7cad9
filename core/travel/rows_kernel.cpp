#include "core/travel/rows_kernel.hpp"

#include <cstring>

namespace spreadlab {
namespace {

// The width that every target has, and enough to keep up with memory.
using Pair = double __attribute__((vector_size(16)));

Pair load(const double* from) {
  Pair pair;
  std::memcpy(&pair, from, sizeof pair);
  return pair;
}

/// Four running sums hide the latency of adding. `values_at(n)` gives those of entries n and n + 1.
template <class ValuesAt>
double dot(TravelRow row, std::span<const double> values, const ValuesAt& values_at) {
  Pair low{};
  Pair high{};
  size_t n = 0;
  for (; n + 4 <= row.people.size(); n += 4) {
    low += load(&row.people[n]) * values_at(n);
    high += load(&row.people[n + 2]) * values_at(n + 2);
  }
  double sum = (low[0] + high[0]) + (low[1] + high[1]);
  for (; n < row.people.size(); ++n) sum += row.people[n] * values[row.work[n]];
  return sum;
}

}  // namespace

void scatter(TravelRow row, double weight, std::span<double> sums) {
  size_t n = 0;
  if (row.people.size() == sums.size()) {
    for (; n + 2 <= sums.size(); n += 2) {
      const Pair sum = load(&sums[n]) + weight * load(&row.people[n]);
      std::memcpy(&sums[n], &sum, sizeof sum);
    }
  }
  for (; n < row.people.size(); ++n) sums[row.work[n]] += weight * row.people[n];
}

double gather(TravelRow row, std::span<const double> values) {
  if (row.people.size() == values.size()) return dot(row, values, [&](size_t n) { return load(&values[n]); });
  return dot(row, values, [&](size_t n) { return Pair{values[row.work[n]], values[row.work[n + 1]]}; });
}

}  // namespace spreadlab
