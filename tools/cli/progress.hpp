#pragma once

#include <chrono>
#include <string>

namespace spreadlab::cli {

/// From now on Ctrl-C, SIGTERM and SIGHUP ask the work to stop. A second Ctrl-C ends the program at once.
void catch_interrupts();
bool interrupted();

/// A bar on a terminal, and a line now and then in a log. Short work shows nothing in a log.
class Progress {
 public:
  /// `unit` names what is counted: "day".
  Progress(std::string unit, int total, bool quiet);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(int done);
  double seconds() const;

 private:
  std::string unit_;
  int total_;
  bool quiet_;
  bool on_terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double last_shown_ = 0;
};

}  // namespace spreadlab::cli
