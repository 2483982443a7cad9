#include "core/scenario/files.hpp"

#include "core/scenario/read_parts.hpp"

namespace spreadlab {

std::vector<std::filesystem::path*> named_files(Scenario& scenario) {
  std::vector<std::filesystem::path*> files;
  if (scenario.map) {
    for (const MapFileKey& key : kMapFileKeys) files.push_back(&(*scenario.map.*key.member));
  }
  for (Parameters* group : {&scenario.parameters, &scenario.grids}) {
    for (auto& [key, value] : group->values) {
      if (value.field) files.push_back(&value.field->file);
    }
  }
  std::erase_if(files, [](const std::filesystem::path* file) { return file->empty(); });
  return files;
}

}  // namespace spreadlab
