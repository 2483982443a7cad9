#include <random>

#include "core/sweep/axis.hpp"
#include "core/sweep/ranking.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using Texts = std::vector<std::string>;

TEST_CASE("an axis takes lists, steps and JSON") {
  CHECK(parse_axis("beta=0.1:0.5:0.1", "").values == Texts{"0.1", "0.2", "0.3", "0.4", "0.5"});
  CHECK(parse_axis(" t = -0.3:0.1:0.1 , 7", "").values == Texts{"-0.3", "-0.2", "-0.1", "0", "0.1", "7"});
  CHECK(parse_axis("start=2020-03-01,2020-04-01", "").values == Texts{"2020-03-01", "2020-04-01"});
  CHECK(parse_axis(R"(measures=[],[{"a": "x\",]", "b": 2}])", "").values ==
        Texts{"[]", R"([{"a": "x\",]", "b": 2}])"});
  for (const auto& [text, cause] : {std::pair{"beta", "KEY="},
                                    {"beta=1,,2", "missing"},
                                    {"beta=1:2", "FROM:TO:STEP"},
                                    {"beta=2:1:1", "rising"},
                                    {"beta=0:1:1e-9", "limit"},
                                    {"beta=0,3,0,4", "twice"}}) {
    CHECK_THAT(test::input_error([axis = text] { parse_axis(axis, "--vary"); }), ContainsSubstring(cause));
  }
  CHECK(combinations({{"a", {"1", "2"}}, {"b", {"x", "y"}}}) ==
        std::vector<Texts>{{"1", "x"}, {"1", "y"}, {"2", "x"}, {"2", "y"}});
}

TEST_CASE("a strategy's front is one past the worst of those that beat it") {
  std::mt19937 random(GENERATE(1, 2, 3));
  std::vector<Tradeoff> all(150);
  for (Tradeoff& each : all) each = {static_cast<double>(random() % 12), static_cast<double>(random() % 12)};
  const std::vector<Standing> ranked = rank_tradeoffs(all);
  REQUIRE(ranked.size() == all.size());
  for (const Standing& standing : ranked) {
    const auto [infections, days] = all[standing.index];
    int worst = 0;
    for (const Standing& other : ranked) {
      const auto [their_infections, their_days] = all[other.index];
      if (their_infections <= infections && their_days <= days &&
          their_infections + their_days < infections + days)
        worst = std::max(worst, other.front);
    }
    CHECK(standing.front == worst + 1);
  }
  CHECK(std::is_sorted(ranked.begin(), ranked.end(), [&](const Standing& a, const Standing& b) {
    return std::pair(a.front, all[a.index].infections) < std::pair(b.front, all[b.index].infections);
  }));
}
