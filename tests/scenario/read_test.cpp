#include "core/scenario/read.hpp"

#include "core/data/text.hpp"
#include "core/scenario/describe.hpp"
#include "core/scenario/write.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/scenarios.hpp"

using namespace spreadlab;

namespace {

const char* const kSample = "tests/scenario/samples/version-1.json";

std::string with(const std::string& keys) {
  return R"({"version": 1, "model": "grid-sir", "days": 9, )" + keys + "}";
}

std::string error_of(const std::string& json) {
  return test::input_error([&] { test::scenario(json); });
}

void check_sample_parameters(const Parameters& parameters) {
  CHECK(std::filesystem::equivalent(parameters["beta"].field->file.parent_path(), "tests/scenario/samples"));
  CHECK(parameters["beta"].field->fallback == 0.35);
  CHECK(parameters.number("gamma") == Approx(0.15));
  CHECK(parameters["gamma"].range == std::pair{0.1, 0.2});
  CHECK(parameters["diffusion_s"].follows);
  CHECK(parameters["diffusion_s"].field->density_points[1] == std::pair{1000.0, 20.0});
  CHECK(parameters["diffusion_i"].field->kind == FieldSource::Kind::kGrid);
  CHECK(parameters["diffusion_r"].field->file.filename() == "dr.csv");
}

void check_sample_measures(const std::vector<Measure>& measures) {
  REQUIRE(measures.size() == 7);
  CHECK(measures[0].factor == 2.0 / 3);
  CHECK(measures[0].ranges[0].to == kLastDay);
  CHECK(measures[1].ranges[0].from == 30);
  CHECK(measures[1].factor == 0.5);
  CHECK(measures[1].regions == std::vector<std::string>{"06037"});
  CHECK(measures[2].ranges.at(1).from == 90);
  CHECK(measures[3].trigger ==
        Trigger{.threshold = 20, .per_100k = true, .hold_days = 7, .delay_days = 2, .neighbours = true});
  CHECK_FALSE(measures[4].trigger);
  CHECK(measures[5].trigger == Trigger{.threshold = 1, .upper_threshold = 10, .hold_days = 21});
  CHECK(measures[6].rate_per_day == 0.01);
}

}  // namespace

TEST_CASE("the sample of version 1 reads, and so does what is written from it") {
  Scenario scenario = read_scenario(kSample);
  if (GENERATE(false, true)) scenario = test::scenario(scenario_json(scenario, "tests"), "tests");
  CHECK(scenario.map->name == "us");
  CHECK(scenario.map->flows.filename() == "flows.csv");
  CHECK(scenario.start.iso() == "2020-02-20");
  CHECK(scenario.report_every == 7);
  CHECK(scenario.seed == kMaxRandomSeed);
  CHECK(scenario.seeds[0].position->lon == -73.95);
  CHECK(scenario.seeds[1].region == "53033");
  CHECK(scenario.seeds[1].day == 10);
  check_sample_parameters(scenario.parameters);
  check_sample_measures(scenario.measures);
  CHECK(scenario_json(test::scenario(scenario_json(scenario))) == scenario_json(scenario));
}

TEST_CASE("a hotspot or zone is triggered unless it names places") {
  const Scenario scenario = test::scenario(with(
      R"("measures": [{"type": "hotspot"}, {"type": "Red Zone"}, {"type": "hotspot", "regions": ["A"]}])"));
  CHECK(scenario.measures[0].trigger == Trigger{.threshold = 1, .hold_days = 7});
  CHECK(scenario.measures[0].factor == 0.25);
  CHECK(scenario.measures[1].trigger == Trigger{.threshold = 10, .hold_days = 7});
  CHECK_FALSE(scenario.measures[2].trigger);
}

TEST_CASE("US counties have their own defaults for commuting") {
  CHECK(test::scenario(R"({"model": "commuter-seir", "days": 1})").parameters.number("reach_km") == 150);
  CHECK(test::scenario(R"({"model": "commuter-seir", "days": 1, "map": "r.csv"})")
            .parameters.number("reach_km") == 0);
}

TEST_CASE("overrides reach any key") {
  const Scenario scenario =
      read_scenario(kSample, {"beta=0.3", "days=5", "measures[1].to=2020-04-01", "gamma.range.1=.4",
                              "title=a=b", R"(seeds[2]={"region": "A", "infected": 1})"});
  CHECK(scenario.parameters.number("beta") == 0.3);
  CHECK(scenario.days == 5);
  CHECK(scenario.measures[1].ranges[0].to == 41);
  CHECK(scenario.parameters["gamma"].range->second == 0.4);
  CHECK(scenario.title == "a=b");
  CHECK(scenario.seeds.size() == 3);
  const auto error = [](const char* setting) {
    return test::input_error([&] { read_scenario(kSample, {setting}); });
  };
  CHECK_THAT(error("betta=1"), ContainsSubstring("did you mean \"beta\""));
  CHECK_THAT(error("beta"), ContainsSubstring("expected key=value"));
  CHECK_THAT(error("seeds[99999999999].day=1"), ContainsSubstring("entr"));
  CHECK_THAT(error("beta=nan"), ContainsSubstring("expected a number"));
}

TEST_CASE("a mistake is named with its place and cause") {
  const auto [keys, message] = GENERATE(table<const char*, const char*>({
      {R"("mesures": [])", R"(test.json: unknown key "mesures"; did you mean "measures"?)"},
      {R"("beta": 1)", R"(it belongs in "parameters")"},
      {R"("days": 3)", R"(the key "days" is given twice)"},
      {R"("parameters": {"gama": 1})", R"(parameters: unknown key "gama"; did you mean "gamma"?)"},
      {R"("parameters": {"beta": -1})", "parameters.beta: -1 is negative"},
      {R"("parameters": {"beta": "0.4"})", "a number without quotes"},
      {"\n\"parameters\": {\"beta\": NaN}", "line 2, column 24: not valid JSON: NaN"},
      {R"("parameters": {"beta": 1e999})", "not valid JSON: number overflow"},
      {R"("parameters": {"beta": {"range": [2, 1]}})", "ends before it starts"},
      {R"("parameters": {"beta": {"density": [[5, 1], [5, 2]]}})", "density[1]: densities must rise"},
      {R"("seed": 1,)", "a comma must not come before a closing bracket"},
      {R"("report_every": 1.5)", "expected a whole number"},
      {R"("start": "3/4/2020")", "ambiguous"},
      {R"("map": {"adjacency": "e.csv"})", "exactly one of"},
      {R"("grids": {})", "takes no \"grids\""},
      {R"("seeds": [{"lat": 40, "infected": 1}])", R"(seeds[0]: "lon" is missing)"},
      {R"("seeds": [{"lat": -120, "lon": 40, "infected": 1}])", "seeds[0].lat"},
      {R"("measures": [{"type": "lockdwn"}])", R"(did you mean "lockdown"?)"},
      {R"("measures": [{"type": "lockdown", "from": 9, "to": 3}])",
       "measures[0]: it ends on day 3, before it starts"},
      {R"("measures": [{"type": "lockdown", "from": "2020-04-01"}])", "needs the scenario's \"start\""},
      {R"("measures": [{"type": "lockdown", "factor": 1.5}])", "from 0 to 1"},
      {R"("measures": [{"type": "lockdown", "regions": []}])", "the list is empty"},
      {R"("measures": [{"type": "hotspot", "threshold": 5}])", R"(belongs in "trigger")"},
      {R"("measures": [{"type": "orange-zone", "trigger": {"threshold": 50}}])", "would never switch on"},
  }));
  CHECK_THAT(error_of(with(keys)), ContainsSubstring(message));
}

TEST_CASE("newer, huge and deeply nested files are refused") {
  CHECK_THAT(error_of(R"({"version": 2, "anything": "new"})"), ContainsSubstring("needs a newer Spreadlab"));
  CHECK_THAT(error_of(std::string(1'000'000, '[')), ContainsSubstring("limit of 32 levels"));
  CHECK_THAT(error_of(std::string(kMaxJsonBytes + 1, ' ')), ContainsSubstring("limit of 16 MB"));
  CHECK_THAT(error_of("[]"), ContainsSubstring("expected a scenario"));
}

TEST_CASE("every default lies in its own range") {
  for (const ModelSpec* model : all_models()) {
    INFO(model->name);
    const std::string written =
        scenario_json(test::scenario(R"({"days": 1, "model": ")" + model->name + "\"}"));
    CHECK(scenario_json(test::scenario(written)) == written);
  }
}

TEST_CASE("the schema and the reference page are current") {
  INFO("tools/update-reference rewrites them");
  CHECK((read_text("assets/scenario.schema.json") == schema_json()));
  CHECK((read_text("docs/parameters.md") == parameter_reference()));
}
