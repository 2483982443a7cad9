#pragma once

#include <memory>
#include <span>
#include <string>

#include "core/compute/stepper.hpp"
#include "core/models/grid_sir/rates.hpp"
#include "core/models/stored_cells.hpp"

namespace spreadlab::grid_sir {

enum class Share { kSusceptible, kInfected, kSpent, kNewlyInfected };

/// Holds the shares s, i and r of each stored cell, and steps them. Everyone starts susceptible.
/// Functions that take a cell may be called for different rows at once.
class Solver {
 public:
  virtual ~Solver() = default;

  /// Steps one day. `restricted` says whether Rates::restrict was called since the last.
  virtual void step_day(bool restricted) = 0;

  /// Moves this part of a cell's susceptibles to i, and counts them as new infections or not.
  virtual void infect(size_t cell, double part, bool count) = 0;
  /// Moves this part of each cell's susceptibles to r.
  virtual void vaccinate(const CellValues& part) = 0;

  /// The people in each class among `people`, who live in the cells from `first` on.
  virtual SirSums sum(size_t first, std::span<const double> people) const = 0;
  virtual void read(Share share, size_t first, std::span<float> out) const = 0;
  virtual void forget_new_infections(size_t first, size_t count) = 0;

  virtual std::string state_hash() const = 0;
  /// Between days, when no new infections are counted.
  virtual void transfer(Archive& /*archive*/) { throw std::logic_error("this solver cannot be saved"); }
};

/// Float32, in SIMD and on the pool. The rates must outlive either solver.
std::unique_ptr<Solver> make_fast_solver(const Rates& rates, Tiling tiling = {});

/// The equations as they are written, in double precision, to check the other against.
std::unique_ptr<Solver> make_reference_solver(const Rates& rates);

}  // namespace spreadlab::grid_sir
