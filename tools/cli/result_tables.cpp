#include "tools/cli/result_tables.hpp"

namespace spreadlab::cli {

ResultTables::ResultTables(const Run& run, const OutputFolder& folder, bool with_regions)
    : run_(run), totals_(folder.path("totals.csv")) {
  const auto write_header = [&](OutputFile& file, bool has_region) {
    rows_.text("day").text("date");
    if (has_region) rows_.text("region");
    for (const std::string& column : report_columns(*run.scenario().model)) rows_.text(column);
    rows_.end_row();
    flush_to(file);
  };
  write_header(totals_, false);
  if (with_regions) write_header(regions_.emplace(folder.path("regions.csv")), true);
}

void ResultTables::add_today() {
  const Report& report = run_.report();
  const std::string date = (run_.scenario().start + report.day).iso();
  rows_.integer(report.day).text(date);
  for (const double value : report.totals) rows_.number(value);
  rows_.end_row();
  flush_to(totals_);

  if (!regions_) return;
  const std::vector<Region>& regions = run_.map()->regions;
  for (size_t i = 0; i < regions.size(); ++i) {
    rows_.integer(report.day).text(date).text(regions[i].id);
    for (const std::vector<double>& column : report.regions) rows_.number(column[i]);
    rows_.end_row();
  }
  flush_to(*regions_);
}

void ResultTables::flush_to(OutputFile& file) {
  file.write(rows_.str());
  rows_.clear();
}

void ResultTables::close() {
  totals_.close();
  if (regions_) regions_->close();
}

void write_grid(const Simulation& simulation, const std::string& layer, const std::filesystem::path& file) {
  const RasterSize size = simulation.raster_size();
  std::vector<float> values(static_cast<size_t>(size.width) * size.height);
  simulation.paint(layer, values);
  OutputFile out(file);
  CsvWriter row;
  for (size_t start = 0; start < values.size(); start += size.width) {
    for (const float value : std::span(values).subspan(start, size.width))
      row.number(value == Simulation::kSea ? 0 : value);
    out.write(row.end_row().str());
    row.clear();
  }
  out.close();
}

}  // namespace spreadlab::cli
