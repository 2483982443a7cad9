#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/geo/map.hpp"
#include "core/measures/restrictions.hpp"

namespace spreadlab::network_sir {

enum class Form {
  kConserving,
  /// No infection within a region, and movement that adds shares to head counts and so loses or makes people.
  kPublished,
};

/// Head counts, one a region.
struct State {
  std::span<double> susceptible;
  std::span<double> infected;
  std::span<double> removed;
};

struct Rates {
  std::span<const double> beta_per_day;  ///< One a region.
  std::span<const double> gamma_per_day;
  double movement_per_day = 0;  ///< m
};

/// The equations of network-sir, apart from scenarios so that a fit can step them too.
class Network {
 public:
  /// The map needs its neighbours, and must outlive the network.
  Network(const Map& map, Form form, double own_share);

  /// Scales contacts away from home, and movement, by M_ij from now on.
  void restrict(const Restrictions& restrictions);

  /// One Euler step, which adds to `new_infections`. Nothing goes negative while (gamma + m) dt <= 1.
  void step(State state, const Rates& rates, double dt_days, std::span<double> new_infections);

  /// The same for S and I with or without R, in any kind of number, with `shares` as room to work in.
  /// step.hpp defines it.
  template <class Number, size_t kClasses, class PerRegion>
  void step_classes(std::array<std::span<Number>, kClasses> people, const PerRegion& beta_per_day,
                    const PerRegion& gamma_per_day, const Number& movement_per_day, double dt_days,
                    std::span<std::array<Number, kClasses>> shares, std::span<Number> new_infections) const;

 private:
  struct Link {
    uint32_t to = 0;
    double contact = 0;   ///< w_ij
    double movement = 0;  ///< What multiplies m (x_j / N_j - x_i / N_i).
  };

  template <class Multiplier>
  void weigh_links(const Multiplier& multiplier);

  const Map& map_;
  Form form_;
  double own_share_;
  std::vector<Link> links_;
  std::vector<uint32_t>
      first_link_;                   ///< Region i has the links from first_link_[i] up to first_link_[i + 1].
  std::vector<double> own_contact_;  ///< w_ii
  std::vector<double> per_resident_;  ///< 1 / N_i, or 0 where nobody lives.
  std::vector<std::array<double, 3>> shares_;
};

}  // namespace spreadlab::network_sir
