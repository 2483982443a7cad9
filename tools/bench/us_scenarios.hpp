#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace spreadlab::bench {

inline constexpr std::string_view kTravelAndTriggers = R"("parameters": {"flights": 1, "commuting": 0.1},
    "measures": [{"type": "hotspot", "trigger": {"threshold": 2000, "per_100k": true}}],)";

/// `more` holds further keys, each with a comma after it.
inline std::string four_cities(int days, std::string_view more = "", std::string_view model = "grid-sir") {
  return fmt::format(R"({{"version": 1, "model": "{}", "map": "us", "days": {}, {}
      "seeds": [{{"lat": 40.75, "lon": -73.95, "infected": 100}}, {{"lat": 47.61, "lon": -122.3, "infected": 100}},
                {{"lat": 34.05, "lon": -118.24, "infected": 100}}, {{"lat": 41.85, "lon": -87.7, "infected": 100}}]}})",
                     model, days, more);
}

}  // namespace spreadlab::bench
