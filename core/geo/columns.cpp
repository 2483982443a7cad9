#include "core/geo/columns.hpp"

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/geo/map_file.hpp"

namespace spreadlab {
namespace {

double checked(double value, double least, double most, const Table& table, size_t row, size_t column) {
  if (value >= least && value <= most) return value;
  const std::string cause =
      value < 0 && least == 0 ? "cannot be negative" : fmt::format("must be from {:g} to {:g}", least, most);
  throw InputError(table.where(row, column), fmt::format("is {}, but {}", value, cause));
}

}  // namespace

PositionColumns::PositionColumns(const Table& table)
    : table_(table),
      lat_(table.column({"lat", "latitude"})),
      lon_(table.column({"lon", "longitude", "long", "lng"})) {}

LatLon PositionColumns::read(size_t row) const {
  return {read_within(table_, row, lat_, -90, 90), read_within(table_, row, lon_, -180, 360)};
}

size_t population_column(const Table& table) { return table.column({"population", "people", "pop", "N"}); }

double read_people(const Table& table, size_t row, size_t column) {
  return checked(table.count(row, column), 0, kMaxPeople, table, row, column);
}

double read_within(const Table& table, size_t row, size_t column, double least, double most) {
  return checked(table.number(row, column), least, most, table, row, column);
}

void keep_notes(Map& map, const Table& table) {
  map.notes.insert(map.notes.end(), table.notes().begin(), table.notes().end());
}

}  // namespace spreadlab
