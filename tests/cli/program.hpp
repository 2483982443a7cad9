#pragma once

#include <filesystem>
#include <string>

#include "tests/support/files.hpp"

namespace spreadlab::test {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// A scratch folder in which to run the real program.
class Workspace : public TempFolder {
 public:
  /// Runs a shell command here, with `spreadlab` on the path.
  Outcome shell(const std::string& command) const;
  Outcome spreadlab(const std::string& arguments) const { return shell("spreadlab " + arguments); }

  std::string read(std::string_view name) const;
  /// The names in a subfolder, hidden ones too, sorted and separated by spaces.
  std::string list(std::string_view folder) const;
  /// The state_hash in a results folder.
  std::string hash(const std::string& results) const;
};

}  // namespace spreadlab::test
