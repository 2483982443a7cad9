#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/state/archive.hpp"

namespace spreadlab::sei2hrd {

/// Compares patients with beds, in each region and over the whole map. Patients stay in their region.
class Hospitals {
 public:
  struct Area {
    double beds = 0;
    double patients = 0;
    double days_over = 0;  ///< Days that ended with more patients than beds.

    /// Patients per bed, kept finite where there are no beds.
    double load() const { return patients / std::max(beds, 1e-3); }
  };

  explicit Hospitals(std::span<const double> beds_by_region) {
    for (const double beds : beds_by_region) {
      regions_.push_back({beds});
      whole_.beds += beds;
    }
  }

  void end_day(std::span<const double> patients_by_region) {
    double patients = 0;
    for (size_t i = 0; i < regions_.size(); ++i) {
      record(regions_[i], patients_by_region[i]);
      patients += patients_by_region[i];
    }
    record(whole_, patients);
  }

  std::span<const Area> regions() const { return regions_; }
  const Area& whole() const { return whole_; }

  void transfer(Archive& archive) {
    const auto one = [&archive](Area& area) {
      archive.counts({&area.patients, 1});
      archive.counts({&area.days_over, 1});
    };
    std::for_each(regions_.begin(), regions_.end(), one);
    one(whole_);
  }

 private:
  static void record(Area& area, double patients) {
    area.patients = patients;
    if (patients > area.beds) ++area.days_over;
  }

  std::vector<Area> regions_;
  Area whole_;
};

}  // namespace spreadlab::sei2hrd
