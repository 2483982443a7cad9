#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/geo/map.hpp"
#include "core/travel/gravity.hpp"

namespace spreadlab {

inline constexpr size_t kMaxFlows = 100'000'000;

/// One row of T: where the people of one region spend the working day, their own region included.
struct TravelRow {
  std::span<const uint32_t> work;  ///< Rising.
  std::span<const double> people;
};

/// T_ik, the people who live in i and work in k. Row i sums to the region's population.
class TravelMatrix {
 public:
  /// Throws an InputError at `where` if the map lacks what the gravity model needs, or its flows are
  /// impossible.
  TravelMatrix(const Map& map, const Gravity& gravity, const std::string& where);

  size_t regions() const { return rows_.size(); }
  size_t flows() const { return people_.size(); }
  bool is_measured() const { return is_measured_; }
  TravelRow row(size_t home) const {
    const Row& row = rows_[home];
    return {{&work_[row.first_work], row.length}, {&people_[row.first_people], row.length}};
  }

 private:
  struct Row {
    size_t first_work = 0;  ///< A full row has 0: all of those share the list at the start of `work_`.
    size_t first_people = 0;
    size_t length = 0;
  };

  void add_measured(const Map& map, const std::string& where);
  void add_gravity(const Map& map, const Gravity& gravity, const std::string& where);
  void add_row(std::span<const uint32_t> work, std::span<const double> people);

  std::vector<Row> rows_;
  std::vector<uint32_t> work_;
  std::vector<double> people_;
  size_t region_count_;
  bool is_measured_;
};

}  // namespace spreadlab
