#include "core/fit/minimise.hpp"

#include <LBFGSB.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/compute/math.hpp"

namespace spreadlab::fit {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The loss as LBFGS++ wants it: on the unit cube, near 1 at the start, and with its gradient.
/// It remembers the best point, as a line search that runs into rounding errors throws.
class Objective {
 public:
  Objective(const BatchLoss& loss, std::span<const Unknown> unknowns, const Values& start, bool central)
      : loss_(loss), unknowns_(unknowns), central_(central), best_{start, kInfinity} {}

  double operator()(const Eigen::VectorXd& unit, Eigen::VectorXd& gradient) {
    const double step = central_ ? 1e-6 : 1e-8;
    Values here(unknowns_.size());
    for (size_t k = 0; k < here.size(); ++k) here[k] = unknowns_[k].from_unit(unit[k]);
    std::vector<Values> points = {here};
    Values widths;
    for (size_t k = 0; k < here.size(); ++k) {
      const double ahead =
          central_ ? std::min(unit[k] + step, 1.0) : unit[k] + (unit[k] + step > 1 ? -step : step);
      const double behind = central_ ? std::max(unit[k] - step, 0.0) : unit[k];
      widths.push_back(ahead - behind);
      points.emplace_back(here)[k] = unknowns_[k].from_unit(ahead);
      if (central_) points.emplace_back(here)[k] = unknowns_[k].from_unit(behind);
    }
    const Values losses = loss_(points);
    if (losses[0] < best_.loss) best_ = {here, losses[0]};
    if (scale_ == 0) scale_ = losses[0] > 0 ? losses[0] : 1;
    for (size_t k = 0; k < here.size(); ++k) {
      gradient[k] =
          (central_ ? losses[2 * k + 1] - losses[2 * k + 2] : losses[k + 1] - losses[0]) / widths[k] / scale_;
    }
    if (!gradient.allFinite()) throw std::runtime_error("the loss is not finite");
    return losses[0] / scale_;
  }

  const Minimum& best() const { return best_; }

 private:
  const BatchLoss& loss_;
  std::span<const Unknown> unknowns_;
  bool central_;
  double scale_ = 0;
  Minimum best_;
};

Minimum descend(const BatchLoss& loss, std::span<const Unknown> unknowns, const Values& start,
                double tolerance, bool central) {
  LBFGSpp::LBFGSBParam<double> settings;
  settings.epsilon = settings.epsilon_rel = central ? 1e-10 : 1e-5;
  settings.delta = tolerance;
  settings.past = 2;
  settings.max_iterations = 300;
  const auto size = static_cast<Eigen::Index>(unknowns.size());
  Eigen::VectorXd unit(size);
  for (Eigen::Index k = 0; k < size; ++k) unit[k] = unknowns[k].to_unit(start[k]);
  Objective objective(loss, unknowns, start, central);
  double value = 0;
  try {
    LBFGSpp::LBFGSBSolver<double>(settings).minimize(objective, unit, value, Eigen::VectorXd::Zero(size),
                                                     Eigen::VectorXd::Ones(size));
  } catch (const std::runtime_error&) {
    return objective.best();
  } catch (const std::logic_error&) {
    return objective.best();
  }
  return objective.best();
}

/// A fresh start forgets curvature that misled, and rescales a loss that has fallen far.
Minimum descend_and_restart(const BatchLoss& loss, std::span<const Unknown> unknowns, const Values& start,
                            double tolerance, bool central) {
  Minimum best = descend(loss, unknowns, start, tolerance, central);
  for (int restart = 0; restart < 8; ++restart) {
    const double before = best.loss;
    Minimum next = descend(loss, unknowns, best.at, tolerance, central);
    if (next.loss < best.loss) best = std::move(next);
    if (!(before - best.loss > 100 * tolerance * std::abs(before))) break;
  }
  return best;
}

}  // namespace

double Unknown::to_unit(double value) const {
  const double unit = low > 0 ? math::log(value / low) / math::log(high / low) : (value - low) / (high - low);
  return std::clamp(unit, 0.0, 1.0);
}

double Unknown::from_unit(double unit) const {
  if (unit <= 0 || unit >= 1) return unit <= 0 ? low : high;
  return low > 0 ? low * math::exp(unit * math::log(high / low)) : low + unit * (high - low);
}

Minimum minimise(const BatchLoss& loss, std::span<const Unknown> unknowns, const Values& start,
                 double tolerance) {
  return descend_and_restart(loss, unknowns, start, tolerance, false);
}

Minimum minimise(const Loss& loss, std::span<const Unknown> unknowns, std::span<const Values> starts) {
  const BatchLoss one_by_one = [&](std::span<const Values> points) {
    Values losses(points.size());
    std::transform(points.begin(), points.end(), losses.begin(), loss);
    return losses;
  };
  Minimum best{starts[0], kInfinity};
  for (const Values& start : starts) {
    Minimum found = descend(one_by_one, unknowns, start, 1e-8, true);
    if (found.loss < best.loss) best = std::move(found);
  }
  return descend_and_restart(one_by_one, unknowns, best.at, 1e-12, true);
}

std::vector<Values> best_of_grid(const Loss& loss, std::span<const Unknown> unknowns, int steps,
                                 size_t count) {
  std::vector<Minimum> points(1);
  for (const Unknown& unknown : unknowns) {
    std::vector<Minimum> longer;
    for (const Minimum& point : points) {
      for (int step = 0; step < steps; ++step)
        longer.emplace_back(point).at.push_back(unknown.from_unit(step / (steps - 1.0)));
    }
    points = std::move(longer);
  }
  for (Minimum& point : points) {
    point.loss = loss(point.at);
    if (std::isnan(point.loss)) point.loss = kInfinity;
  }
  std::stable_sort(points.begin(), points.end(),
                   [](const Minimum& a, const Minimum& b) { return a.loss < b.loss; });
  std::vector<Values> best;
  for (size_t i = 0; i < std::min(count, points.size()); ++i) best.push_back(points[i].at);
  return best;
}

double minimise_along(const std::function<double(double)>& loss, const Unknown& unknown) {
  const double ratio = (std::sqrt(5.0) - 1) / 2;
  double end = 0;
  double other_end = 1;
  double inner = ratio;
  double least = loss(unknown.from_unit(inner));
  while (std::abs(other_end - end) > 1e-4) {
    const double probe = end + ratio * (inner - end);
    const double value = loss(unknown.from_unit(probe));
    if (value < least) {
      other_end = std::exchange(inner, probe);
      least = value;
    } else {
      end = std::exchange(other_end, probe);
    }
  }
  return unknown.from_unit(inner);
}

}  // namespace spreadlab::fit
