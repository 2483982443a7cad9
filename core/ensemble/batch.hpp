#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/ensemble/member.hpp"

namespace spreadlab {

/// Hears of the share of one run that is done. Returns false if the run should stop.
using CarryOn = std::function<bool(double)>;

/// Whole runs that go side by side, over threads and ranks. Each takes the next as it comes free.
struct Batch {
  std::vector<int> jobs;  ///< Rank 0's list counts.
  /// Called on any rank and thread. Returns nothing if it was told to stop.
  std::function<std::optional<Member>(int job, ThreadPool&, const CarryOn&)> run;
  /// These two are called on rank 0, from one thread at a time.
  std::function<void(int job, Member)> collect;
  std::function<bool(double done)> progress;  ///< Hears how many runs' work is done. Returns false to cancel.
};

inline double share_done(const Run& run) { return static_cast<double>(run.day()) / run.scenario().days; }

/// Does a job, and puts its name before any InputError.
std::optional<Member> naming_errors(const std::string& name,
                                    const std::function<std::optional<Member>()>& job);

/// Runs side by side use threads best, but each holds its own state.
int runs_at_once(const Map* map, int threads);

/// Has up to `at_once` runs share each rank's `threads`, and fewer if they would not fit in memory.
/// All ranks call it. Returns false if cancelled. An error stops the other runs, and is then thrown.
bool run_batch(const Batch& batch, int at_once, int threads, Ranks& ranks = Ranks::alone());

}  // namespace spreadlab
