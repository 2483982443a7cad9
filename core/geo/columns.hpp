#pragma once

#include "core/data/table.hpp"
#include "core/geo/map.hpp"

namespace spreadlab {

/// The columns of latitude and longitude, under their usual names.
class PositionColumns {
 public:
  explicit PositionColumns(const Table& table);
  /// Throws unless it is a position in degrees.
  LatLon read(size_t row) const;

 private:
  const Table& table_;
  size_t lat_;
  size_t lon_;
};

size_t population_column(const Table& table);

/// Throws unless it is a possible number of people.
double read_people(const Table& table, size_t row, size_t column);

/// Throws unless the number lies in the range.
double read_within(const Table& table, size_t row, size_t column, double least, double most);

/// Passes on to the user what the table's reader guessed or left out.
void keep_notes(Map& map, const Table& table);

}  // namespace spreadlab
