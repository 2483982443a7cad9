#include "tests/support/files.hpp"

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <random>

namespace spreadlab::test {

TempFolder::TempFolder() {
  std::random_device device;
  do {
    path_ = std::filesystem::temp_directory_path() / ("spreadlab-test-" + std::to_string(device()));
  } while (!std::filesystem::create_directory(path_));
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TempFolder::write(std::string_view name, std::string_view bytes) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

std::filesystem::path real_data(std::string_view name) {
  const char* folder = std::getenv("SPREADLAB_DATA");
  if (folder != nullptr && std::filesystem::is_directory(folder)) return std::filesystem::path(folder) / name;
  std::printf("SKIPPED: a test needs %s from SPREADLAB_DATA\n", std::string(name).c_str());
  return {};
}

}  // namespace spreadlab::test
