#include <fmt/core.h>

#include <optional>
#include <stdexcept>

#include "core/base/error.hpp"
#include "core/compute/thread_pool.hpp"
#include "core/ensemble/results.hpp"
#include "core/run/summary.hpp"
#include "tools/cli/ensemble_output.hpp"
#include "tools/cli/map_picture.hpp"
#include "tools/cli/progress.hpp"
#include "tools/cli/result_tables.hpp"
#include "tools/cli/scenario_options.hpp"

namespace spreadlab::cli {
namespace {

struct RunOptions {
  ScenarioOptions input;
  std::string out;
  std::vector<std::string> png_layers;
  int png_every = 30;
  int runs = 0;  ///< 0 for no ensemble.
  bool grids = false;
  bool no_regions = false;
  bool force = false;
  bool quiet = false;
};

bool writes_regions(const RunOptions& options, const Run& run) {
  return !options.no_regions && !run.report().regions.empty();
}

OutputPlan plan_output(const RunOptions& options, const Run& run) {
  const ModelSpec& model = *run.scenario().model;
  OutputPlan plan{options.out, {"totals.csv"}, options.input.input_files(run.scenario()), options.force};
  if (writes_regions(options, run)) plan.names.emplace_back("regions.csv");
  if (!options.png_layers.empty()) plan.names.emplace_back("maps");
  if (options.grids) {
    if (model.grids.empty())
      throw InputError("--grids", model.name + " has no grids to write; --png draws its maps");
    for (const std::string& compartment : model.compartments) plan.names.push_back(compartment + ".csv");
  }
  if (options.runs > 0) {
    for (const std::string& name : ensemble_files(writes_regions(options, run))) plan.names.push_back(name);
  }
  plan.names.emplace_back("summary.json");
  return plan;
}

void print_closing_words(const RunOptions& options, const Run& run, const std::string& outcome,
                         double seconds) {
  const Map* map = run.map();
  const RasterSize size = run.simulation().raster_size();
  fmt::print(stderr, "{}{}{} on {}{}, in {:.1f} s. State hash {}.\nResults are in {}\n",
             run.scenario().title.empty() ? "" : run.scenario().title + '\n', outcome,
             run.scenario().model->name,
             size.width > 0 ? fmt::format("{} x {} cells", size.width, size.height)
                            : fmt::format("{} regions", map->regions.size()),
             map != nullptr ? fmt::format(" (map {}, {})", map->name, map->source) : "", seconds,
             run.simulation().state_hash(), options.out);
}

/// With an ensemble, `run` is its first run. Returns the seconds that it took.
double run_and_write(const RunOptions& options, Run& run, const std::shared_ptr<const Map>& map,
                     std::optional<Ensemble>& ensemble) {
  std::vector<const LayerSpec*> layers;
  for (const std::string& key : options.png_layers) layers.push_back(&drawable_layer(run, key));
  catch_interrupts();
  OutputFolder folder(plan_output(options, run));
  ResultTables tables(run, folder, writes_regions(options, run));
  Progress progress("day", run.scenario().days, options.quiet);
  Member first;
  while (true) {
    if (ensemble) first.observe(run);
    if (run.reports_today()) tables.add_today();
    if (run.day() % options.png_every == 0 || run.finished()) {
      for (const LayerSpec* layer : layers) {
        folder.write(fmt::format("maps/{}-{:04}.png", layer->key, run.day()), map_picture(run, *layer));
      }
    }
    if (run.finished()) break;
    if (interrupted())
      throw std::runtime_error(fmt::format("stopped on day {}; no results were written", run.day()));
    run.step(layers.empty() ? kLastDay : options.png_every - run.day() % options.png_every);
    progress.show(run.day());
  }
  tables.close();
  if (options.grids) {
    for (const std::string& name : run.scenario().model->compartments)
      write_grid(run.simulation(), name, folder.path(name + ".csv"));
  }
  if (ensemble) {
    ensemble->add(0, std::move(first));
    finish_ensemble(*ensemble, options.runs, map, options.input.threads, options.quiet);
    write_ensemble(*ensemble, run, writes_regions(options, run) ? map.get() : nullptr, folder);
  } else {
    folder.write("summary.json", summary_json(run));
  }
  folder.publish();
  return progress.seconds();
}

void run_scenario(const RunOptions& options) {
  const Scenario scenario = options.input.read();
  ThreadPool pool(options.input.threads);
  const auto map = options.input.load_map(scenario);
  std::optional<Ensemble> ensemble;
  if (options.runs > 0) {
    check_ensemble_size(scenario, map.get(), options.runs, "--runs");
    ensemble.emplace(scenario);
  }
  Run run(ensemble ? member_scenario(scenario, 0) : scenario, map, pool);
  const double seconds = run_and_write(options, run, map, ensemble);
  if (options.quiet) return;
  const char* hint = ranged_parameters(scenario).empty()
                         ? ""
                         : "This run took the middle of each range; --runs N draws from them.\n";
  print_closing_words(options, run, ensemble ? ensemble_words(*ensemble) : summary_words(run) + hint,
                      seconds);
}

}  // namespace

void add_run(Command program) {
  const auto options = std::make_shared<RunOptions>();
  Command command = program.subcommand("run", "Run a scenario and write its results");
  command.required("--out", options->out, "DIR", "The folder for totals.csv, regions.csv and summary.json");
  options->input.add_to(command);
  command.integer("--runs", options->runs, 1, kMostRuns,
                  "Repeat with new random numbers and values from ranges, and write bands");
  command.texts("--png", options->png_layers, "LAYER", "Draw a layer, such as infected, into DIR/maps");
  command.integer("--png-every", options->png_every, 1, kLastDay,
                  "Days between pictures (default 30); the last day is always drawn");
  command.flag("--grids", options->grids, "Write classic-grid-sir's final S.csv, I.csv and R.csv");
  command.flag("--no-regions", options->no_regions, "Leave out regions.csv, which is large");
  command.flag("--force", options->force, "Replace the results that DIR already holds");
  command.flag("--quiet", options->quiet, "Show no progress and no closing summary");
  command.footer(
      "Examples:\n"
      "  spreadlab run us-outbreak --out results --coarsen 4 --png infected\n"
      "  spreadlab run mine.json --out earlier --set beta=0.3 --set 'measures[0].from=20'");
  command.action([options] { run_scenario(*options); });
}

}  // namespace spreadlab::cli
