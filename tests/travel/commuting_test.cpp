#include "core/travel/commuting.hpp"

#include "core/compute/random.hpp"
#include "core/data/table.hpp"
#include "core/geo/lookup.hpp"
#include "core/travel/contact_matrix.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/regions.hpp"

using namespace spreadlab;

namespace {

Restrictions no_restrictions(size_t regions) {
  const std::vector<double> ones(regions, 1);
  return {.hygiene = ones, .local = ones, .border = ones};
}

/// Column j of M .* W / c_w is what a prevalence of 1 in region j alone gives.
Eigen::MatrixXd matrix_of(Commuting& commuting, const Restrictions& restrictions) {
  const size_t size = commuting.travel().regions();
  Eigen::MatrixXd matrix(size, size);
  for (size_t j = 0; j < size; ++j) {
    std::vector<double> prevalence(size);
    prevalence[j] = 1;
    commuting.prevalence_met(restrictions, prevalence, {matrix.col(j).data(), size});
  }
  return matrix;
}

/// The authors' tables list pairs of regions by name.
Eigen::MatrixXd read_pairs(const std::string& file, const Map& map, const char* from, const char* to,
                           const char* value) {
  const Table table = Table::read(test::real_data(file));
  const PlaceLookup lookup(map);
  REQUIRE(table.rows() == map.regions.size() * map.regions.size());
  Eigen::MatrixXd matrix(map.regions.size(), map.regions.size());
  for (size_t row = 0; row < table.rows(); ++row) {
    const auto region = [&](const char* column) {
      return lookup.region(table.text(row, table.column(column)), file);
    };
    matrix(region(from), region(to)) = table.number(row, table.column(value));
  }
  return matrix;
}

Map authors_map(const std::string& prefix) {
  const Table people = Table::read(test::real_data(prefix + "population_data.csv"));
  const Table areas = Table::read(test::real_data(prefix + "area_data.csv"));
  Map map{.districts = {{"all"}}};
  for (size_t row = 0; row < people.rows(); ++row) {
    REQUIRE(people.text(row, 0) == areas.text(row, 0));
    map.regions.push_back({.id = std::string(people.text(row, 0)),
                           .population = people.number(row, 2),
                           .area_km2 = areas.number(row, 1) / 1e6,
                           .type = people.text(row, 1)[0]});
  }
  const Eigen::MatrixXd by_row =
      read_pairs(prefix + "distance_matrix.csv", map, "toName", "fromName", "value");
  map.distance_km.assign(by_row.data(), by_row.data() + by_row.size());
  return map;
}

double largest_relative_error(const Eigen::MatrixXd& actual, const Eigen::MatrixXd& expected) {
  return ((actual - expected).array().abs() / expected.array().abs().max(1e-300))
      .maxCoeff<Eigen::PropagateNaN>();
}

}  // namespace

TEST_CASE("the authors' travel and contact matrices are reproduced") {
  if (test::real_data("kerala").empty()) return;
  const auto [prefix, column] =
      GENERATE(table<std::string, const char*>({{"kerala/tvm_", "Cij"}, {"kerala/sample_", "Cijv3"}}));
  INFO(prefix);
  const Map map = authors_map(prefix);
  Commuting commuting(map, {}, "map");
  CHECK(largest_relative_error(dense_travel(commuting.travel()),
                               read_pairs(prefix + "tmatrix_results.csv", map, "iName", "jName", "Tij")) <
        1e-9);
  CHECK(largest_relative_error(matrix_of(commuting, no_restrictions(map.regions.size())),
                               read_pairs(prefix + "cmatrix_results.csv", map, "iName", "jName", column)) <
        1e-9);
}

TEST_CASE("gravity follows area, type and great-circle distance") {
  // On the equator, B is half as far from A as C is, and C has three times the jobs.
  const Map map{.regions = {{"A", "", 0, 1000, 25, {0, 0}, 'P'},
                            {"B", "", 0, 500, 100, {0, 10}, 'P'},
                            {"C", "", 0, 500, 101, {0, -20}, 'C'}},
                .districts = {{"all"}}};
  const Eigen::MatrixXd travel = dense_travel({map, {}, "map"});
  CHECK(travel(0, 1) == Approx(90 * 4.0 / 7).epsilon(1e-12));
  CHECK(travel(0, 2) == Approx(90 * 3.0 / 7).epsilon(1e-12));
  CHECK(travel.diagonal().isApprox(Eigen::Vector3d(910, 480, 490)));
  // Ten degrees are 1,112 km.
  CHECK(dense_travel({map, {.reach_km = 1113}, "map"})(0, 1) == Approx(90));
  CHECK(dense_travel({map, {.reach_km = 1111}, "map"})(0, 0) == 1000);
}

TEST_CASE("thin products equal the dense formula under any mix of factors") {
  Map map = test::seven_regions();
  const int kind = GENERATE(0, 1, 2);
  if (kind == 2)
    map.flows = {{0, 0, 5}, {0, 3, 900}, {1, 2, 20'000}, {4, 2, 3000}, {4, 5, 10}, {6, 0, 10'000}};
  Commuting commuting(map, {.reach_km = kind == 1 ? 30.0 : 0.0}, "map");
  const Eigen::MatrixXd work = dense_work_contacts(dense_travel(commuting.travel()));
  CHECK(work.rowwise().sum().isOnes(1e-14));
  for (uint32_t trial = 0; trial < 50; ++trial) {
    Random random(1, Purpose::kFlights, trial, 0);
    Restrictions restrictions = no_restrictions(7);
    for (auto* factors : {&restrictions.hygiene, &restrictions.local, &restrictions.border}) {
      for (double& factor : *factors) factor = std::min(1.0, std::floor(random.uniform() * 6) / 3);
    }
    CHECK(largest_relative_error(matrix_of(commuting, restrictions),
                                 dense_multipliers(map, restrictions).cwiseProduct(work)) < 1e-13);
  }
}

TEST_CASE("what gravity or the flows cannot do is an error") {
  Map map = test::seven_regions();
  const auto error = [&] { return test::input_error([&] { TravelMatrix(map, {}, "map"); }); };
  map.missing_columns = {"lat"};
  CHECK_THAT(error(), ContainsSubstring("no column \"lat\""));
  map.flows = {{6, 0, 10'001}};
  CHECK_THAT(error(), ContainsSubstring("\"G\", which has only 10000 people"));
}
