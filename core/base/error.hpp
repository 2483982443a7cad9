#pragma once

#include <stdexcept>
#include <string>

namespace spreadlab {

/// Something the user can mend. The command line exits 2 on it, and the page shows it as it is.
class InputError : public std::runtime_error {
 public:
  /// `where` names the file and the place in it, such as "run.json: seeds[2]" or "beta.csv: line 7".
  InputError(const std::string& where, const std::string& cause)
      : std::runtime_error(where.empty() ? cause : where + ": " + cause) {}
};

}  // namespace spreadlab
