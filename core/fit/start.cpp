// In an outbreak that grows steadily, a class that people enter at the rate j and leave at the rate x holds
// j / (growth + x) of them. That gives each class's size, and the transmission that keeps the growth going.

#include "core/fit/start.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/base/error.hpp"
#include "core/compute/math.hpp"
#include "core/fit/scenarios.hpp"
#include "core/models/field.hpp"
#include "core/models/model.hpp"
#include "core/models/stochastic_sei2hrd/disease.hpp"
#include "core/scenario/write.hpp"

namespace spreadlab::fit {
namespace {

constexpr double kMostEverInfected = 0.8;
/// Cases cannot fall faster than the slowest class empties, and near that the sizes above have no limit.
constexpr double kFastestFall = 0.7;

/// Class sizes for one new infection a day, and the mean number that one case infects.
struct Steady {
  double exposed = 0;
  double infected = 0;
  double reproduction = 0;
};

/// How a model keeps an outbreak growing.
struct Mechanism {
  std::string key;     ///< The parameter that varies by region.
  double dt_days = 0;  ///< Its step, or 0 where that is too short to matter.
  bool has_exposed = false;
  std::function<double(size_t region)> r0_per_unit;  ///< Of that parameter.
  std::function<Steady(size_t region, double growth)> steady;
};

Mechanism sir(const Scenario& scenario, const Map& map, double dt_days) {
  const std::vector<double> gamma = values_by_region(scenario.parameters["gamma"], map);
  if (*std::min_element(gamma.begin(), gamma.end()) <= 0)
    throw InputError(scenario.parameters["gamma"].where, "must be above 0 to start from cases");
  return {"beta", dt_days, false, [=](size_t i) { return 1 / gamma[i]; },
          [=](size_t i, double growth) {
            const double turnover = std::max(growth, -kFastestFall * gamma[i]) + gamma[i];
            return Steady{0, 1 / turnover, turnover / gamma[i]};
          }};
}

Mechanism seir(const Parameters& parameters) {
  const double latent = parameters.number("latent_days");
  const double infectious = parameters.number("infectious_days");
  const double contacts = parameters.number("home_contacts") + parameters.number("work_contacts");
  return {"p", 1, true, [=](size_t) { return contacts * infectious; },
          [=](size_t, double growth) {
            growth = std::max(growth, -kFastestFall / std::max(latent, infectious));
            const double exposed = 1 / (growth + 1 / latent);
            const double infected = exposed / latent / (growth + 1 / infectious);
            return Steady{exposed, infected, infectious / infected};
          }};
}

Mechanism stochastic(const Parameters& parameters) {
  using namespace sei2hrd;
  const Disease disease = make_disease(parameters);
  const auto emission = [=](const ClassSizes& sizes) {
    return sizes[kA] * chance_in_step(disease.emission_per_day[0], disease.dt_days) +
           sizes[kY] * chance_in_step(disease.emission_per_day[1], disease.dt_days);
  };
  const double decay = chance_in_step(disease.decay_per_day, disease.dt_days);
  double slowest = decay;
  for (const Exits& exits : disease.ages[0].transitions) slowest = std::min(slowest, exits.leaving.chance());
  return {"relative_transmission", disease.dt_days, true, [=](size_t) { return disease.r0; },
          [=](size_t, double growth) {
            growth = std::max(growth, -kFastestFall * slowest / disease.dt_days);
            const ClassSizes sizes = steady_sizes(disease, growth);
            const double virus_left = decay / (1 - (1 - decay) / (1 + growth * disease.dt_days));
            return Steady{sizes[kE], sizes[kA] + sizes[kY] + sizes[kH],
                          emission(steady_sizes(disease, 0)) / emission(sizes) / virus_left};
          }};
}

Mechanism mechanism_of(const Scenario& scenario, const Map& map) {
  const std::string& model = scenario.model->name;
  if (model == "grid-sir") return sir(scenario, map, 0);
  if (model == "network-sir") return sir(scenario, map, 1 / scenario.parameters.number("steps_per_day"));
  if (model == "commuter-seir") return seir(scenario.parameters);
  if (model == "stochastic-sei2hrd") return stochastic(scenario.parameters);
  throw InputError("", model + " has no people, so it cannot start from cases; grid-sir can");
}

struct RegionStart {
  double transmission = 0;
  double exposed = 0;
  double infected = 0;
  double removed = 0;
  double reproduction = 0;
  bool capped = false;
};

RegionStart start_of(const Mechanism& mechanism, size_t region, const RegionOutbreak& outbreak,
                     double reporting) {
  const double dt = mechanism.dt_days;
  const double rate = outbreak.growth_per_day;
  // Euler steps grow by 1 + growth dt where the outbreak grows by exp(rate dt).
  const double growth = dt == 0 ? rate : math::expm1(rate * dt) / dt;
  const double infections = outbreak.cases_per_day / reporting * (rate == 0 ? 1 : growth / rate);
  const Steady steady = mechanism.steady(region, growth);
  const double ill = infections * (steady.exposed + steady.infected);
  const double ever = std::max(outbreak.cases_so_far / reporting, ill);
  const double kept = ill > kMostEverInfected / 2 ? kMostEverInfected / 2 / ill : 1;
  const double susceptible = 1 - std::min(ever, kMostEverInfected);
  return {steady.reproduction / susceptible / mechanism.r0_per_unit(region),
          kept * infections * steady.exposed,
          kept * infections * steady.infected,
          std::max(1 - susceptible - kept * ill, 0.0),
          steady.reproduction,
          ever > kMostEverInfected || kept < 1};
}

void summarise(Result& result, const Map& map, const std::vector<RegionStart>& starts, double reporting) {
  double ill = 0;
  double removed = 0;
  double reproduction = 0;
  for (size_t i = 0; i < starts.size(); ++i) {
    const double people = map.regions[i].population * (starts[i].exposed + starts[i].infected);
    ill += people;
    removed += map.regions[i].population * starts[i].removed;
    reproduction += people * starts[i].reproduction;
  }
  result.figures = {{"reporting", reporting},
                    {"infected", ill},
                    {"removed", removed},
                    {"reproduction_number", reproduction / ill}};
  if (ill == 0)
    result.warnings.emplace_back("there were no cases in the last week, so nobody starts infected");
  const auto capped =
      std::count_if(starts.begin(), starts.end(), [](const RegionStart& start) { return start.capped; });
  if (capped == 0) return;
  result.warnings.push_back(fmt::format(
      "at this reporting share nearly everyone in {} regions has been infected; {:g}% were left susceptible",
      capped, 100 - 100 * kMostEverInfected));
}

}  // namespace

Result start_from_cases(const Cases& cases, const Map& map, Scenario scenario, double reporting,
                        const std::filesystem::path& folder) {
  const Mechanism mechanism = mechanism_of(scenario, map);
  const std::vector<RegionOutbreak> outbreaks = outbreaks_by_region(cases, map);
  const double most = scenario.parameters[mechanism.key].spec->max;
  std::vector<RegionStart> starts;
  std::vector<std::string> ids;
  for (size_t i = 0; i < outbreaks.size(); ++i) {
    ids.push_back(map.regions[i].id);
    if (!(starts.emplace_back(start_of(mechanism, i, outbreaks[i], reporting)).transmission <= most))
      throw InputError(scenario.where,
                       fmt::format("no {} up to {} gives the growth in {}", mechanism.key, most, ids[i]));
  }
  Columns columns;
  const auto add_column = [&](const std::string& key, auto member) {
    std::vector<double>& values = columns.emplace_back(key, std::vector<double>()).second;
    for (const RegionStart& start : starts) values.push_back(start.*member);
    ParameterValue& value = scenario.parameters.values.at(key);
    value.field = FieldSource{.file = folder / "start.csv"};
    value.range.reset();
  };
  add_column(mechanism.key, &RegionStart::transmission);
  if (mechanism.has_exposed) add_column("initial_exposed", &RegionStart::exposed);
  add_column("initial_infected", &RegionStart::infected);
  add_column("initial_removed", &RegionStart::removed);
  scenario.start = cases.last() + 1;
  scenario.title = "From the cases up to " + cases.last().iso();
  scenario.description =
      fmt::format("Each region goes on as in its last two weeks. Cases are taken as {:g}% of infections.",
                  100 * reporting);

  Result result{.method = "start"};
  result.labels = {{"model", scenario.model->name}, {"start", scenario.start.iso()}};
  summarise(result, map, starts, reporting);
  const auto without =
      std::count_if(outbreaks.begin(), outbreaks.end(), [](const auto& each) { return !each.has_counts; });
  if (without > 0)
    result.warnings.push_back(
        fmt::format("{} regions have no counts, and take their state's rates or the whole file's", without));
  result.files = {{"scenario.json", scenario_json(scenario, folder)},
                  {"start.csv", table_by_region(ids, columns)}};
  return result;
}

}  // namespace spreadlab::fit
