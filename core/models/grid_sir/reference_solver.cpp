// grid-sir as it is written, on plain arrays of doubles. For u in {s, i, r}, over a cell's four neighbours n:
//
//   du_c/dt = sum_n k_cn (u_n - u_c) / (N_c dx^2) + reaction        k_cn = min(D_c N_c, D_n N_n)
//   s' = -L s      i' = L s - gamma i      r' = gamma i             L = beta ((1 - m) i + m J)

#include <algorithm>
#include <array>
#include <vector>

#include "core/base/digest.hpp"
#include "core/compute/thread_pool.hpp"
#include "core/models/grid_sir/row_order.hpp"
#include "core/models/grid_sir/sir_kernel.hpp"
#include "core/models/grid_sir/solver.hpp"

namespace spreadlab::grid_sir {
namespace {

enum { kS, kI, kR };

/// A value for each cell of the whole rectangle, with a rim of sea.
using Grid = std::vector<double>;
using Shares = std::array<Grid, 3>;

/// k between a cell and the one east or south of it.
struct Faces {
  Grid east;
  Grid south;
};

class ReferenceSolver final : public Solver {
 public:
  explicit ReferenceSolver(const Rates& rates)
      : rates_(rates),
        stride_(rates.layout.padded_width() + 2),
        place_(rates.layout.size()),
        now_{grid(1), grid(0), grid(0)},
        next_(now_),
        newly_infected_(grid(0)),
        faces_(rates.diffusion_km2_per_day.size(), {grid(0), grid(0)}),
        per_person_km2_(grid(0)),
        home_beta_(grid(0)),
        away_force_(grid(0)),
        gamma_(grid(0)) {
    for_each_stored([this](int x, int y, size_t cell) { place_[cell] = place(x, y); });
    set_faces();
  }

  void step_day(bool restricted) override {
    if (restricted) set_faces();
    set_reaction();
    step_rows(rates_.layout.height(), rates_.steps_per_day, rates_.pool, [this](int y, int step) {
      for (const CellLayout::Span& span : rates_.layout.row(y)) {
        for (int x = span.begin; x < span.end; x += kGroup)
          step_cells(place(x, y), step % 2 == 0 ? now_ : next_, step % 2 == 0 ? next_ : now_);
      }
    });
    if (rates_.steps_per_day % 2 == 1) now_.swap(next_);
  }

  void infect(size_t cell, double part, bool count) override {
    const double share = move_susceptibles(place_[cell], part, kI);
    if (count) newly_infected_[place_[cell]] += share;
  }

  void vaccinate(const CellValues& part) override {
    for (size_t cell = 0; cell < place_.size(); ++cell) move_susceptibles(place_[cell], part[cell], kR);
  }

  SirSums sum(size_t first, std::span<const double> people) const override {
    SirSums sums{};
    for (size_t k = 0; k < people.size(); ++k) {
      const size_t c = place_[first + k];
      for (const int u : {kS, kI, kR}) sums[u] += people[k] * now_[u][c];
      sums[kColumnNew] += people[k] * newly_infected_[c];
    }
    return sums;
  }

  void read(Share share, size_t first, std::span<float> out) const override {
    for (size_t k = 0; k < out.size(); ++k) {
      const size_t c = place_[first + k];
      out[k] = static_cast<float>(share == Share::kSusceptible ? now_[kS][c]
                                  : share == Share::kInfected  ? now_[kI][c]
                                  : share == Share::kSpent     ? 1 - now_[kS][c]
                                                               : newly_infected_[c]);
    }
  }

  void forget_new_infections(size_t first, size_t count) override {
    for (size_t cell = first; cell < first + count; ++cell) newly_infected_[place_[cell]] = 0;
  }

  std::string state_hash() const override {
    Digest digest;
    for (const Grid& share : now_) digest.add(std::span(share));
    return digest.hex();
  }

 private:
  static constexpr int kGroup = CellLayout::kGroup;

  Grid grid(double value) const { return Grid(stride_ * (rates_.layout.height() + 2), value); }
  size_t place(int x, int y) const { return (y + 1) * stride_ + x + 1; }

  template <class Visit>
  void for_each_stored(const Visit& visit) const {
    rates_.pool.for_each(rates_.layout.height(), [&](int y) {
      for (const CellLayout::Span& span : rates_.layout.row(y)) {
        for (int x = span.begin; x < span.end; ++x) visit(x, y, span.index + x - span.begin);
      }
    });
  }

  void set_faces() {
    const CellLayout& layout = rates_.layout;
    for (size_t u = 0; u < faces_.size(); ++u) {
      // D N, with D scaled by the measures' multiplier M, or by less across a closed border or a barrier.
      const auto mobility = [&](size_t cell, float cap) {
        const double d = rates_.diffusion_km2_per_day[u][cell];
        return d * std::min(rates_.multiplier[cell], cap) * rates_.people[cell];
      };
      const auto k = [&](size_t c, size_t n, float cap) {
        return std::min(mobility(c, cap), mobility(n, cap));
      };
      for_each_stored([&](int x, int y, size_t cell) {
        faces_[u].east[place(x, y)] = layout.stores(x + 1, y) ? k(cell, layout.index(x + 1, y), 1) : 0;
        faces_[u].south[place(x, y)] = layout.stores(x, y + 1) ? k(cell, layout.index(x, y + 1), 1) : 0;
      });
      const auto narrow = [&](const auto& face) {
        double& value = (face.south ? faces_[u].south : faces_[u].east)[place_[face.cell]];
        value = std::min(value, k(face.cell, face.other, face.cap));
      };
      for (const BorderFace& face : rates_.border_faces) narrow(face);
      for (const BarrierFace& face : rates_.barrier_faces) narrow(face);
    }
  }

  /// All stay 0 at sea, where nothing then changes.
  void set_reaction() {
    const double dx = rates_.map.grid.cell_km;
    const double m = rates_.commuting_share;
    for_each_stored([&](int x, int y, size_t cell) {
      if (rates_.people[cell] == 0) return;
      const size_t c = place(x, y);
      const double beta = rates_.beta_per_day[cell] * transmission_left(rates_.multiplier[cell]);
      per_person_km2_[c] = 1 / (rates_.people[cell] * dx * dx);
      home_beta_[c] = beta * (1 - m * rates_.away_share[cell]);
      away_force_[c] = beta * m * rates_.away_prevalence[cell];
      gamma_[c] = rates_.gamma_per_day[cell];
    });
  }

  double diffusion_per_day(const Shares& now, size_t share, size_t c) const {
    const Grid& u = now[share];
    const Faces& k = faces_[std::min(share, faces_.size() - 1)];
    return (k.east[c - 1] * (u[c - 1] - u[c]) + k.east[c] * (u[c + 1] - u[c]) +
            k.south[c - stride_] * (u[c - stride_] - u[c]) + k.south[c] * (u[c + stride_] - u[c])) *
           per_person_km2_[c];
  }

  /// One Euler step for kGroup cells of a row. Writing them afterwards lets a compiler take two at a time.
  [[gnu::flatten]] void step_cells(size_t first, const Shares& now, Shares& next) {
    const double dt = 1.0 / rates_.steps_per_day;
    std::array<std::array<double, kGroup>, 3> after;
    std::array<double, kGroup> infected_so_far;
    for (size_t k = 0; k < kGroup; ++k) {
      const size_t c = first + k;
      const double force = home_beta_[c] * now[kI][c] + away_force_[c];
      const double infections = std::min(force, kMaxForcePerStep / dt) * now[kS][c];
      const double recoveries = gamma_[c] * now[kI][c];
      after[kS][k] = now[kS][c] + dt * (diffusion_per_day(now, kS, c) - infections);
      after[kI][k] = now[kI][c] + dt * (diffusion_per_day(now, kI, c) + infections - recoveries);
      after[kR][k] = now[kR][c] + dt * (diffusion_per_day(now, kR, c) + recoveries);
      infected_so_far[k] = newly_infected_[c] + dt * infections;
    }
    for (const int u : {kS, kI, kR}) std::copy(after[u].begin(), after[u].end(), &next[u][first]);
    std::copy(infected_so_far.begin(), infected_so_far.end(), &newly_infected_[first]);
  }

  double move_susceptibles(size_t c, double part, int to) {
    const double share = part * now_[kS][c];
    now_[kS][c] -= share;
    now_[to][c] += share;
    return share;
  }

  const Rates& rates_;
  size_t stride_;
  std::vector<size_t> place_;  ///< Of each stored cell, in a Grid.
  Shares now_;
  Shares next_;
  Grid newly_infected_;
  std::vector<Faces> faces_;  ///< For s, i and r, or one for all three.
  Grid per_person_km2_;       ///< 1 / (N dx^2)
  Grid home_beta_;            ///< beta (1 - m)
  Grid away_force_;           ///< beta m J
  Grid gamma_;
};

}  // namespace

std::unique_ptr<Solver> make_reference_solver(const Rates& rates) {
  return std::make_unique<ReferenceSolver>(rates);
}

}  // namespace spreadlab::grid_sir
