#include "core/models/classic_grid_sir/classic_grid_sir.hpp"
#include "core/models/commuter_seir/commuter_seir.hpp"
#include "core/models/grid_sir/grid_sir.hpp"
#include "core/models/model.hpp"
#include "core/models/network_sir/network_sir.hpp"
#include "core/models/stochastic_sei2hrd/model.hpp"

namespace spreadlab {

std::span<const ModelSpec* const> all_models() {
  static const std::vector<const ModelSpec*> models = {
      &grid_sir::model(),      &classic::model(),     &sei2hrd::model(),
      &commuter_seir::model(), &network_sir::model(),
  };
  return models;
}

}  // namespace spreadlab
