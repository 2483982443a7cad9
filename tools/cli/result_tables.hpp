#pragma once

#include <optional>
#include <string>

#include "core/data/csv_writer.hpp"
#include "core/run/run.hpp"
#include "tools/cli/output_folder.hpp"

namespace spreadlab::cli {

/// Streams totals.csv and regions.csv, so that memory does not grow with the days.
class ResultTables {
 public:
  ResultTables(const Run& run, const OutputFolder& folder, bool with_regions);

  void add_today();
  void close();

 private:
  void flush_to(OutputFile& file);

  const Run& run_;
  CsvWriter rows_;
  OutputFile totals_;
  std::optional<OutputFile> regions_;
};

/// One of the model's layers as a headerless CSV grid, with 0 for the sea.
void write_grid(const Simulation& simulation, const std::string& layer, const std::filesystem::path& file);

}  // namespace spreadlab::cli
