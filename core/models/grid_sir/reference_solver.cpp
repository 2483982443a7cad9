// grid-sir with nothing done for speed. For u in {s, i, r}, over a cell's four neighbours n:
//
//   du_c/dt = sum_n k_cn (u_n - u_c) / (N_c dx^2) + reaction        k_cn = min(D_c N_c, D_n N_n)
//   s' = -L s      i' = L s - gamma i      r' = gamma i             L = beta ((1 - m) i + m J)

#include <algorithm>
#include <array>
#include <vector>

#include "core/base/digest.hpp"
#include "core/compute/thread_pool.hpp"
#include "core/models/grid_sir/sir_kernel.hpp"
#include "core/models/grid_sir/solver.hpp"

namespace spreadlab::grid_sir {
namespace {

enum { kS, kI, kR };
using Shares = std::array<double, 3>;

class ReferenceSolver final : public Solver {
 public:
  explicit ReferenceSolver(const Rates& rates)
      : rates_(rates),
        now_(rates.layout.size(), Shares{1, 0, 0}),
        next_(now_),
        newly_infected_(now_.size()),
        east_cap_(now_.size(), 1),
        south_cap_(now_.size(), 1) {}

  void step_day(bool /*restricted*/) override {
    east_cap_.assign(now_.size(), 1);
    south_cap_.assign(now_.size(), 1);
    const auto narrow = [this](const auto& face) {
      float& cap = (face.south ? south_cap_ : east_cap_)[face.cell];
      cap = std::min(cap, face.cap);
    };
    for (const BorderFace& face : rates_.border_faces) narrow(face);
    for (const BarrierFace& face : rates_.barrier_faces) narrow(face);
    for (int step = 0; step < rates_.steps_per_day; ++step) {
      rates_.pool.for_each(rates_.layout.height(), [this](int y) {
        for (int x = 0; x < rates_.layout.width(); ++x) {
          if (is_land(x, y)) step_cell(x, y);
        }
      });
      now_.swap(next_);
    }
  }

  void infect(size_t cell, double part, bool count) override {
    const double share = move_susceptibles(cell, part, kI);
    if (count) newly_infected_[cell] += share;
  }

  void vaccinate(const CellValues& part) override {
    for (size_t cell = 0; cell < now_.size(); ++cell) move_susceptibles(cell, part[cell], kR);
  }

  SirSums sum(size_t first, std::span<const double> people) const override {
    SirSums sums{};
    for (size_t k = 0; k < people.size(); ++k) {
      for (const int u : {kS, kI, kR}) sums[u] += people[k] * now_[first + k][u];
      sums[kColumnNew] += people[k] * newly_infected_[first + k];
    }
    return sums;
  }

  void read(Share share, size_t first, std::span<float> out) const override {
    for (size_t k = 0; k < out.size(); ++k) {
      const Shares& u = now_[first + k];
      out[k] = static_cast<float>(share == Share::kSusceptible ? u[kS]
                                  : share == Share::kInfected  ? u[kI]
                                  : share == Share::kSpent     ? 1 - u[kS]
                                                               : newly_infected_[first + k]);
    }
  }

  void forget_new_infections(size_t first, size_t count) override {
    std::fill_n(newly_infected_.data() + first, count, 0.0);
  }

  std::string state_hash() const override {
    Digest digest;
    digest.add(std::span(now_));
    return digest.hex();
  }

 private:
  bool is_land(int x, int y) const {
    return rates_.layout.stores(x, y) && rates_.people[rates_.layout.index(x, y)] > 0;
  }

  /// D N, with D scaled by the measures' multiplier M, or by less across a closed border or a barrier.
  double mobility(size_t cell, size_t u, float cap) const {
    const auto& diffusion = rates_.diffusion_km2_per_day;
    const double d = diffusion[diffusion.size() > 1 ? u : 0][cell];
    return d * std::min(rates_.multiplier[cell], cap) * rates_.people[cell];
  }

  void step_cell(int x, int y) {
    const double dt = 1.0 / rates_.steps_per_day;
    const double dx = rates_.map.grid.cell_km;
    const size_t c = rates_.layout.index(x, y);
    const Shares& here = now_[c];

    Shares change_per_day{};
    for (const auto& [nx, ny] : {std::pair(x - 1, y), {x + 1, y}, {x, y - 1}, {x, y + 1}}) {
      if (!is_land(nx, ny)) continue;
      const size_t n = rates_.layout.index(nx, ny);
      const float cap = (ny == y ? east_cap_ : south_cap_)[std::min(c, n)];
      for (const int u : {kS, kI, kR}) {
        const double k = std::min(mobility(c, u, cap), mobility(n, u, cap));
        change_per_day[u] += k * (now_[n][u] - here[u]) / (rates_.people[c] * dx * dx);
      }
    }

    const double m = rates_.commuting_share;
    const double beta = rates_.beta_per_day[c] * transmission_left(rates_.multiplier[c]);
    const double force = beta * ((1 - m * rates_.away_share[c]) * here[kI] + m * rates_.away_prevalence[c]);
    const double infections = std::min(force, kMaxForcePerStep / dt) * here[kS];
    const double recoveries = rates_.gamma_per_day[c] * here[kI];
    change_per_day[kS] -= infections;
    change_per_day[kI] += infections - recoveries;
    change_per_day[kR] += recoveries;

    for (const int u : {kS, kI, kR}) next_[c][u] = here[u] + dt * change_per_day[u];
    newly_infected_[c] += dt * infections;
  }

  double move_susceptibles(size_t cell, double part, int to) {
    const double share = part * now_[cell][kS];
    now_[cell][kS] -= share;
    now_[cell][to] += share;
    return share;
  }

  const Rates& rates_;
  std::vector<Shares> now_;
  std::vector<Shares> next_;
  std::vector<double> newly_infected_;
  std::vector<float> east_cap_;
  std::vector<float> south_cap_;
};

}  // namespace

std::unique_ptr<Solver> make_reference_solver(const Rates& rates) {
  return std::make_unique<ReferenceSolver>(rates);
}

}  // namespace spreadlab::grid_sir
