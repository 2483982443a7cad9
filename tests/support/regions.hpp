#pragma once

#include <string>
#include <vector>

#include "core/geo/map.hpp"

namespace spreadlab::test {

/// Regions A to G of all sizes and types, in the districts North (A, B, C), East (D, E) and South (F, G).
/// They border each other in a chain, except for G, an island.
inline Map seven_regions() {
  Map map;
  map.districts = {{"North", "North"}, {"East", "East"}, {"South", "South"}};
  map.regions = {
      {"A", "A", 0, 30'000, 20, {10.50, 76.10}, 'P'},   {"B", "B", 0, 90'000, 60, {10.55, 76.20}, 'M'},
      {"C", "C", 0, 400'000, 120, {10.40, 76.25}, 'C'}, {"D", "D", 1, 20'000, 25, {10.45, 76.45}, 'P'},
      {"E", "E", 1, 70'000, 100, {10.30, 76.50}, 'M'},  {"F", "F", 2, 50'000, 300, {10.10, 76.30}, 'P'},
      {"G", "G", 2, 10'000, 10, {10.00, 75.90}, 'P'}};
  map.neighbours = {{1}, {0, 2}, {1, 3}, {2, 4}, {3, 5}, {4}, {}};
  return map;
}

}  // namespace spreadlab::test
