// The checks themselves are in the product, as `spreadlab verify` runs them too.

#include "core/verify/exact.hpp"

#include "tests/support/checks.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

TEST_CASE("the final size and the peak are exact, but for an error of first order in dt") {
  const std::vector<verify::Check> checks = verify::well_mixed_checks(GENERATE(false, true));
  check_all(checks);
  // Final sizes at R0 1.5, 2 and 3, and the peak at 2.
  const std::vector known = {0.582811644, 0.796812130, 0.940479791, 0.153426410};
  for (size_t k = 0; k < known.size(); ++k) CHECK(checks.at(k).expected == Approx(known[k]).epsilon(1e-8));
}

TEST_CASE("a point spreads with variance 2 D t, and with an error of second order in dx") {
  check_all(verify::diffusion_checks());
}

TEST_CASE("a front's speed approaches 2 sqrt(D (beta - gamma)) under refinement") {
  check_all(verify::front_checks());
}
