#pragma once

#include <memory>

#include "core/models/model.hpp"

/// A run on many ranks. Rank 0 leads: it has the Run, and a front end treats that like any other. Each call
/// of its simulation is repeated by the other ranks on their parts.
namespace spreadlab {

class Leader : public Simulation {
 public:
  /// Lets the other ranks return from follow(). From then on the state can be neither changed nor painted.
  virtual void dismiss() = 0;
};

/// For rank 0, with a model that splits.
std::unique_ptr<Leader> lead(const Setup& setup);

/// For every other rank. Returns when it is dismissed.
void follow(const Setup& setup);

}  // namespace spreadlab
