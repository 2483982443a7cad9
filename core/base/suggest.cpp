#include "core/base/suggest.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

namespace spreadlab {
namespace {

// Bounds the quadratic comparison; names that agree this far are as good as equal.
constexpr size_t kComparedBytes = 64;

size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), size_t{0});
  for (const unsigned char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 0; j < b.size(); ++j) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(b[j]));
      const size_t best = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = row[j + 1];
      row[j + 1] = best;
    }
  }
  return row.back();
}

}  // namespace

std::string did_you_mean(std::string_view given, std::span<const std::string> known) {
  given = given.substr(0, kComparedBytes);
  const std::string* nearest = nullptr;
  size_t least = 0;
  for (const std::string& name : known) {
    size_t distance = edit_distance(given, std::string_view(name).substr(0, kComparedBytes));
    // "Adat" means "Adat__Thrissur", however many letters that adds.
    if (given.size() >= 3 && name.starts_with(given)) distance = std::min<size_t>(distance, 1);
    if (nearest == nullptr || distance < least) {
      nearest = &name;
      least = distance;
    }
  }
  return nearest == nullptr ? "" : "; did you mean \"" + *nearest + "\"?";
}

}  // namespace spreadlab
