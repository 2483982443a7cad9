#pragma once

#include <vector>

#include "core/models/model.hpp"

/// Who is no longer susceptible on day 0, before the seeds, for a run that joins an outbreak under way.
namespace spreadlab {

/// Appends initial_infected and initial_removed, and initial_exposed if the model has that class.
std::vector<ParameterSpec> with_initial_shares(std::vector<ParameterSpec> specs, bool has_exposed);

/// Shares of one region's people.
struct InitialShares {
  double exposed = 0;
  double infected = 0;
  double removed = 0;

  double sum() const { return exposed + infected + removed; }
};

/// One a region, or none if everyone starts susceptible. Throws InputError for shares that add up to over 1.
std::vector<InitialShares> initial_shares(const Setup& setup);

}  // namespace spreadlab
