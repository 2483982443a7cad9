#include "core/models/stochastic_sei2hrd/disease.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.hpp"

namespace spreadlab::sei2hrd {
namespace {

/// A list of `count` values, or `count` times `fallback` if the scenario gives none.
std::vector<double> list_or(const ParameterValue& value, size_t count, double fallback,
                            std::string_view each) {
  std::vector<double> list = value.list;
  if (list.empty()) list.assign(count, fallback);
  if (list.size() != count) {
    throw InputError(value.where,
                     fmt::format("has {} values but needs {}, one for each {}", list.size(), count, each));
  }
  return list;
}

std::vector<double> age_shares(const ParameterValue& value) {
  if (value.list.empty()) return {1};
  if (value.list.size() > kMostAges) {
    throw InputError(value.where,
                     fmt::format("has {} age classes; the most is {}", value.list.size(), kMostAges));
  }
  std::vector<double> shares = value.list;
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  // Published shares are rounded, and so miss 1 by a little.
  if (std::abs(sum - 1) > 0.011)
    throw InputError(value.where, fmt::format("must add up to 1, not {:g}", sum));
  for (double& share : shares) share /= sum;
  return shares;
}

std::vector<AgeClass> age_classes(const Parameters& parameters, double dt_days) {
  const std::vector<double> shares = age_shares(parameters["age_shares"]);
  const size_t count = shares.size();
  const auto by_age = [&](const std::string& key) {
    return list_or(parameters[key + "_by_age"], count, parameters.number(key), "class in age_shares");
  };
  const auto symptomatic = by_age("symptomatic");
  const auto hospitalised = by_age("hospitalised");
  const auto home_fatality = by_age("home_fatality");
  const auto hospital_fatality = by_age("hospital_fatality");
  const ParameterValue& matrix = parameters["contacts_by_age"];
  const auto contacts = list_or(matrix, count * count, 0, "pair of classes in age_shares");
  const auto leaving = [&](std::string_view stay) {
    return FixedBinomial(chance_in_step(1 / parameters.number(stay), dt_days));
  };

  std::vector<AgeClass> ages(count);
  for (size_t a = 0; a < count; ++a) {
    const double at_home = 1 - hospitalised[a];
    ages[a].share = shares[a];
    ages[a].transitions = {{
        {kE, leaving("latent_days"), 1, {kA}, {1}},
        {kA, leaving("asymptomatic_days"), 2, {kY, kR}, {symptomatic[a], 1 - symptomatic[a]}},
        {kY,
         leaving("symptomatic_days"),
         3,
         {kH, kD, kR},
         {hospitalised[a], at_home * home_fatality[a], at_home * (1 - home_fatality[a])}},
        {kH, leaving("hospital_days"), 2, {kD, kR}, {hospital_fatality[a], 1 - hospital_fatality[a]}},
    }};
    for (size_t b = 0; b < count; ++b) {
      ages[a].mixing[b] = matrix.list.empty() ? 1 : contacts[a * count + b] / shares[b];
    }
  }
  return ages;
}

const Exits& exits_from(const AgeClass& age, Class from) { return age.transitions[from - kE]; }

/// The chance that someone now in `from` is ever in `to`.
double chance_to_reach(const AgeClass& age, Class from, Class to) {
  if (from == to) return 1;
  if (from > kH) return 0;
  const Exits& exits = exits_from(age, from);
  double chance = 0;
  for (size_t i = 0; i < exits.count; ++i) chance += exits.shares[i] * chance_to_reach(age, exits.to[i], to);
  return chance;
}

double units_per_case(const Disease& disease, const AgeClass& age) {
  double units = 0;
  for (size_t i = 0; i < kInfectious.size(); ++i) {
    const double steps =
        chance_to_reach(age, kE, kInfectious[i]) / exits_from(age, kInfectious[i]).leaving.chance();
    units += steps * chance_in_step(disease.emission_per_day[i], disease.dt_days);
  }
  return units;
}

/// Of a square matrix with no negative entry: the 2^60th root of the size of its 2^60th power.
double largest_eigenvalue(std::vector<double> matrix, size_t n) {
  double logarithm = 0;
  double weight = 1;
  for (int squaring = 0; squaring < 60; ++squaring, weight /= 2) {
    const double size = *std::max_element(matrix.begin(), matrix.end());
    if (size == 0) return 0;
    logarithm += weight * math::log(size);
    std::vector<double> square(n * n);
    for (size_t i = 0; i < n * n; ++i) {
      for (size_t k = 0; k < n; ++k)
        square[i] += matrix[i / n * n + k] / size * (matrix[k * n + i % n] / size);
    }
    matrix = std::move(square);
  }
  return math::exp(logarithm);
}

/// From the next-generation matrix of the stepped model, so that R0 holds at any step length.
double r0_per_beta(const Disease& disease) {
  const double days_per_unit = disease.dt_days / chance_in_step(disease.decay_per_day, disease.dt_days);
  std::vector<double> next_generation;
  for (const AgeClass& infected : disease.ages) {
    for (size_t b = 0; b < disease.ages.size(); ++b) {
      next_generation.push_back(infected.share * infected.mixing[b] *
                                units_per_case(disease, disease.ages[b]) * days_per_unit);
    }
  }
  return largest_eigenvalue(next_generation, disease.ages.size());
}

std::array<double, kLivingClasses> rates_by_class(const Parameters& parameters, const std::string& key) {
  const auto list = list_or(parameters[key + "_by_class"], kLivingClasses, parameters.number(key),
                            "of S, E, A, Y, H and R");
  std::array<double, kLivingClasses> rates{};
  std::copy(list.begin(), list.end(), rates.begin());
  return rates;
}

}  // namespace

ClassSizes steady_sizes(const Disease& disease, double growth_per_day) {
  ClassSizes sizes{};
  for (const AgeClass& age : disease.ages) {
    ClassSizes entering{};
    entering[kE] = age.share * disease.dt_days;
    for (const Exits& exits : age.transitions) {
      const double size = entering[exits.from] / (growth_per_day * disease.dt_days + exits.leaving.chance());
      sizes[exits.from] += size;
      for (size_t i = 0; i < exits.count; ++i)
        entering[exits.to[i]] += size * exits.leaving.chance() * exits.shares[i];
    }
  }
  return sizes;
}

Disease make_disease(const Parameters& parameters) {
  Disease disease;
  disease.steps_per_day = static_cast<int>(parameters.number("steps_per_day"));
  disease.dt_days = 1.0 / disease.steps_per_day;
  disease.ages = age_classes(parameters, disease.dt_days);
  disease.emission_per_day = {parameters.number("emission"), parameters.number("symptomatic_emission")};
  disease.decay_per_day = parameters.number("virus_decay");
  disease.births_per_day = rates_by_class(parameters, "birth_rate");
  disease.deaths_per_day = rates_by_class(parameters, "death_rate");

  const double per_beta = r0_per_beta(disease);
  disease.beta_per_day = parameters.number("beta");
  if (disease.beta_per_day == 0 && parameters.number("r0") > 0) {
    if (per_beta == 0) {
      throw InputError(parameters["r0"].where,
                       "cannot be reached, as no virus is emitted or no contacts pass it on; set it to 0");
    }
    disease.beta_per_day = parameters.number("r0") / per_beta;
  }
  disease.r0 = disease.beta_per_day * per_beta;
  for (const AgeClass& age : disease.ages) {
    disease.hospitalised_share += age.share * chance_to_reach(age, kE, kH);
    disease.fatal_share += age.share * chance_to_reach(age, kE, kD);
  }
  return disease;
}

}  // namespace spreadlab::sei2hrd
