#include "tools/bench/dense_regions.hpp"

#include "core/geo/lookup.hpp"
#include "core/measures/policy.hpp"
#include "core/travel/contact_matrix.hpp"

namespace spreadlab::bench {

double run_dense_commuter_seir(const Scenario& scenario, const Map& map) {
  using Eigen::ArrayXd;
  const Parameters& parameters = scenario.parameters;
  const size_t size = map.regions.size();
  const Eigen::MatrixXd W = parameters.number("work_contacts") *
                            dense_work_contacts(dense_travel({map, gravity_of(parameters), "map"}));
  Eigen::MatrixXd C = W;
  C.diagonal().array() += parameters.number("home_contacts");

  const ArrayXd N = ArrayXd::NullaryExpr(W.rows(), [&](Eigen::Index i) { return map.regions[i].population; });
  ArrayXd E = 0 * N;
  ArrayXd I = E;
  ArrayXd R = E;
  ArrayXd infections = E;
  const PlaceLookup lookup(map);
  for (const Seed& seed : scenario.seeds) I[lookup.region(seed.region, seed.where)] += seed.infected;
  ArrayXd S = N - I;

  Policy policy(scenario.measures, map);
  for (int day = 0; day < scenario.days; ++day) {
    if (policy.begin_day(day, {I.data(), size}, {infections.data(), size})) {
      C = dense_multipliers(map, policy.today()).cwiseProduct(W);
      C.diagonal().array() += parameters.number("home_contacts");
    }
    infections = parameters.number("p") * S * (C * (I / N).matrix()).array();
    const ArrayXd onsets = E / parameters.number("latent_days");
    const ArrayXd recoveries = I / parameters.number("infectious_days");
    S -= infections;
    E += infections - onsets;
    I += onsets - recoveries;
    R += recoveries;
  }
  return R.sum();
}

}  // namespace spreadlab::bench
