#include <algorithm>

#include "core/compute/thread_pool.hpp"
#include "core/models/grid_sir/sir_kernel.hpp"
#include "core/models/grid_sir/solver.hpp"

namespace spreadlab::grid_sir {
namespace {

using Pair = double __attribute__((vector_size(2 * sizeof(double))));

template <class Number>
Pair pair_at(const Number* values, size_t count) {
  return Pair{values[0], count > 1 ? values[1] : 0};
}

class FastSolver final : public Solver {
 public:
  FastSolver(const Rates& rates, Tiling tiling)
      : rates_(rates),
        terms_{rates.diffusion_km2_per_day.size() > 1, rates.commuting_share > 0},
        stepper_(rates.layout, kernel(terms_),
                 {std::vector<Plane>(terms_.fields()), std::vector<CellValues>(terms_.coefficients()), {}},
                 rates.pool, tiling),
        planes_(stepper_.planes()),
        dt_(1.0 / rates.steps_per_day) {
    set(Terms::kInversePeople, true,
        [&](size_t cell) { return rates.people[cell] > 0 ? 1 / rates.people[cell] : 0; });
    set(Terms::kGamma, rates.gamma_per_day.varies(),
        [&](size_t cell) { return rates.gamma_per_day[cell] * dt_; });
    apply_restrictions();
  }

  void step_day(bool restricted) override {
    if (restricted) apply_restrictions();
    if (terms_.commuting) {
      set(Terms::kAwayForce, true, [&](size_t cell) {
        const double force = beta_per_step(cell) * rates_.commuting_share * rates_.away_prevalence[cell];
        return rates_.people[cell] > 0 && force >= kTiny ? force : 0;
      });
    }
    stepper_.step(rates_.steps_per_day);
  }

  void infect(size_t cell, double part, bool count) override {
    const auto share = static_cast<float>(part * (1.0 - planes_.state[kSpent][cell]));
    planes_.state[kSpent][cell] = std::min(planes_.state[kSpent][cell] + share, 1.0F);
    planes_.state[kInfected][cell] += share;
    if (count) planes_.tally[cell] += share;
  }

  void vaccinate(const CellValues& part) override {
    Plane& spent = planes_.state[kSpent];
    for_each_cell([&](size_t cell) {
      if (rates_.people[cell] > 0) spent[cell] = std::min(spent[cell] + part[cell] * (1 - spent[cell]), 1.0F);
    });
  }

  SirSums sum(size_t first, std::span<const double> people) const override {
    const float* spent = planes_.state[kSpent].data() + first;
    const float* i = planes_.state[kInfected].data() + first;
    const float* fresh = planes_.tally.data() + first;
    // Even and odd cells are summed apart on every target, so that the bits agree.
    Pair sums[4] = {};
    const auto add = [&](size_t k, size_t count) {
      const Pair weight = pair_at(&people[k], count);
      sums[0] += weight;
      sums[1] += weight * pair_at(spent + k, count);
      sums[2] += weight * pair_at(i + k, count);
      sums[3] += weight * pair_at(fresh + k, count);
    };
    for (size_t k = 0; k + 2 <= people.size(); k += 2) add(k, 2);
    if (people.size() % 2 == 1) add(people.size() - 1, 1);
    const auto [everyone, not_susceptible, infected, infections] = SirSums{
        sums[0][0] + sums[0][1], sums[1][0] + sums[1][1], sums[2][0] + sums[2][1], sums[3][0] + sums[3][1]};
    double removed = not_susceptible - infected;
    if (terms_.unequal_diffusion) {
      for (size_t k = 0; k < people.size(); ++k) removed += people[k] * planes_.state[kExcess][first + k];
    }
    // Where hardly anyone has recovered, r is a difference that rounding can leave just below zero.
    return {everyone - not_susceptible, infected, std::max(removed, 0.0), infections};
  }

  void read(Share share, size_t first, std::span<float> out) const override {
    const Plane& plane = share == Share::kNewlyInfected ? planes_.tally
                         : share == Share::kInfected    ? planes_.state[kInfected]
                                                        : planes_.state[kSpent];
    for (size_t k = 0; k < out.size(); ++k) {
      out[k] = share == Share::kSusceptible ? 1 - plane[first + k] : plane[first + k];
    }
  }

  void forget_new_infections(size_t first, size_t count) override {
    std::fill_n(planes_.tally.data() + first, count, 0.0F);
  }

  std::string state_hash() const override { return hash_planes(planes_.state, rates_.layout, rates_.pool); }
  void transfer(Archive& archive) override { stepper_.transfer(archive); }

 private:
  double beta_per_step(size_t cell) const {
    return rates_.beta_per_day[cell] * transmission_left(rates_.multiplier[cell]) * dt_;
  }

  void apply_restrictions() {
    set(Terms::kHomeForce,
        rates_.beta_per_day.varies() || rates_.multiplier.varies() || rates_.away_share.varies(),
        [&](size_t cell) {
          return beta_per_step(cell) * (1 - rates_.commuting_share * rates_.away_share[cell]);
        });
    for (int compartment = 0; compartment < terms_.face_sets(); ++compartment) set_faces(compartment);
  }

  // k_cn = min(D_c M_c N_c, D_n M_n N_n), which is 0 across a coast.
  void set_faces(int compartment) {
    const CellLayout& layout = rates_.layout;
    const CellValues& diffusion = rates_.diffusion_km2_per_day[compartment];
    const auto scale = static_cast<float>(dt_ / (rates_.map.grid.cell_km * rates_.map.grid.cell_km));
    const auto mobility = [&](size_t cell, float cap = 1) {
      return diffusion[cell] * scale * std::min(rates_.multiplier[cell], cap) * rates_.people[cell];
    };
    Plane& east = plane(terms_.east_face(compartment));
    Plane& south = plane(terms_.south_face(compartment));
    rates_.pool.for_each(layout.height(), [&](int y) {
      for (const CellLayout::Span& span : layout.row(y)) {
        size_t cell = span.index;
        float here = mobility(cell);
        for (int x = span.begin; x < span.end; ++x, ++cell) {
          const float next = x + 1 < span.end ? mobility(cell + 1) : 0;
          east[cell] = std::min(here, next);
          south[cell] = layout.stores(x, y + 1) ? std::min(here, mobility(layout.index(x, y + 1))) : 0;
          here = next;
        }
      }
    });
    const auto narrow = [&](const auto& face) {
      float& k = (face.south ? south : east)[face.cell];
      k = std::min({k, mobility(face.cell, face.cap), mobility(face.other, face.cap)});
    };
    for (const BorderFace& face : rates_.border_faces) narrow(face);
    for (const BarrierFace& face : rates_.barrier_faces) narrow(face);
  }

  Plane& plane(int coefficient) {
    CellValues& values = planes_.coefficients[coefficient];
    if (!values.varies()) values.cells = Plane(rates_.layout.size());
    return values.cells;
  }

  template <class Value>
  void set(int coefficient, bool varies, const Value& value_of) {
    if (!varies) {
      planes_.coefficients[coefficient] = {static_cast<float>(value_of(0)), {}};
      return;
    }
    Plane& values = plane(coefficient);
    for_each_cell([&](size_t cell) { values[cell] = static_cast<float>(value_of(cell)); });
  }

  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    constexpr size_t kBatch = 1 << 15;
    const size_t cells = rates_.layout.size();
    rates_.pool.for_each(static_cast<int>(cells / kBatch + 1), [&](size_t batch) {
      for (size_t cell = batch * kBatch; cell < std::min(cells, (batch + 1) * kBatch); ++cell) visit(cell);
    });
  }

  const Rates& rates_;
  Terms terms_;
  Stepper stepper_;
  StencilPlanes& planes_;
  double dt_;
};

}  // namespace

std::unique_ptr<Solver> make_fast_solver(const Rates& rates, Tiling tiling) {
  return std::make_unique<FastSolver>(rates, tiling);
}

}  // namespace spreadlab::grid_sir
