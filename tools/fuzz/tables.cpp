// Tables, case files and curves.

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "core/fit/curve.hpp"
#include "core/forecast/forecast.hpp"
#include "tests/cases/us.hpp"
#include "tools/fuzz/fuzz.hpp"

using namespace spreadlab;
using fuzz::allowing_refusal;

namespace {

void read_as_cases(const Table& table) {
  static const Map map = test::few_counties();
  const Cases cases = read_cases(table, map);
  for (const CaseSeries& series : cases.regions) {
    double before = 0;
    for (const double total : series.cumulative) {
      if (!is_known(total)) continue;
      if (total < before || std::isinf(total)) std::abort();
      before = total;
    }
  }
  for (const RegionForecast& region : forecast(cases, map, cases.last(), 2).regions) {
    if (!(region.weeks[1].point >= 0)) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  allowing_refusal([&] {
    const Table table = parse_case_table(std::string(data, data + size), "03-01-2020.csv");
    allowing_refusal([&] { fit::read_curve(table); });
    read_as_cases(table);
  });
  return 0;
}
