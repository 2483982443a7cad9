#include "core/ensemble/batch.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <deque>
#include <numeric>
#include <utility>

#include "core/base/memory.hpp"
#include "core/compute/thread_pool.hpp"
#include "core/state/archive.hpp"

namespace spreadlab {
namespace {

struct Result {
  int job = 0;
  Member member;
};

/// What a rank tells rank 0 in each round.
struct News {
  std::vector<Result> results;
  double under_way = 0;  ///< The shares that its unfinished runs have done.
  int unfinished = 0;
  int wanted = 0;

  void transfer(Archive& archive) {
    archive.list(results, [&](Result& result) {
      archive.value(result.job);
      result.member.transfer(archive);
    });
    archive.value(under_way);
    archive.value(unfinished);
    archive.value(wanted);
  }
};

/// And what it hears back.
struct Orders {
  std::vector<int> jobs;
  bool stop = false;
  bool over = false;

  void transfer(Archive& archive) {
    archive.list(jobs);
    archive.flag(stop);
    archive.flag(over);
  }
};

/// Rank 0's part: it deals the jobs and takes the results.
class Dealer {
 public:
  explicit Dealer(const Batch& batch) : batch_(batch) {}

  std::vector<Orders> answer(std::span<News> all) {
    std::vector<Orders> orders(all.size());
    double under_way = 0;
    int unfinished = 0;
    for (News& news : all) {
      for (Result& result : news.results) batch_.collect(result.job, std::move(result.member));
      finished_ += static_cast<double>(news.results.size());
      under_way += news.under_way;
      unfinished += news.unfinished;
    }
    cancelled_ = cancelled_ || (batch_.progress && !batch_.progress(finished_ + under_way));
    const bool over = unfinished == 0 && (cancelled_ || next_ == batch_.jobs.size());
    // One each in turn, so that a few jobs spread over many ranks.
    for (bool dealt = !cancelled_; std::exchange(dealt, false);) {
      for (size_t rank = 0; rank < all.size() && next_ < batch_.jobs.size(); ++rank) {
        if (std::ssize(orders[rank].jobs) >= all[rank].wanted) continue;
        orders[rank].jobs.push_back(batch_.jobs[next_++]);
        dealt = true;
      }
    }
    const bool complete = finished_ == static_cast<double>(batch_.jobs.size());
    for (Orders& each : orders) each = {std::move(each.jobs), cancelled_ && !complete, over};
    return orders;
  }

 private:
  const Batch& batch_;
  size_t next_ = 0;
  double finished_ = 0;
  bool cancelled_ = false;
};

/// One rank's workers. In a single process they deal with the dealer themselves, and so need no extra thread.
class Crew {
 public:
  Crew(const Batch& batch, int workers, int threads, Ranks& ranks)
      : batch_(batch),
        ranks_(ranks),
        dealer_(batch),
        threads_each_(threads / workers),
        workers_(workers),
        done_(workers) {}

  bool run() {
    ThreadPool pool(workers_);
    const auto work_all = [&] { pool.for_each(pool.threads(), [this](int worker) { work(worker); }); };
    if (ranks_.count() == 1) {
      work_all();
    } else {
      std::thread working(work_all);
      keep_in_touch();
      working.join();
    }
    if (failure_) std::rethrow_exception(failure_);
    return !stop_;
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  void keep_in_touch() {
    Lock lock(mutex_);
    while (!over_) {
      const bool failed = failure_ != nullptr;
      confer(lock);
      // After a failure, one last round hands in what is finished.
      over_ = over_ || failed;
      changed_.notify_all();
      if (!over_) changed_.wait_for(lock, std::chrono::milliseconds(10));
    }
  }

  void confer(Lock& lock) {
    const int unfinished = running_ + static_cast<int>(queue_.size());
    // Runs that are quicker than a round are fetched ahead.
    const int ahead = results_.size() > static_cast<size_t>(workers_) ? static_cast<int>(results_.size()) : 0;
    News news{std::exchange(results_, {}), std::accumulate(done_.begin(), done_.end(), 0.0), unfinished,
              stop_ ? 0 : workers_ + ahead - unfinished};
    try {
      const Orders orders = ranks_.count() == 1 ? dealer_.answer({&news, 1})[0] : ask_rank_0(news, lock);
      queue_.insert(queue_.end(), orders.jobs.begin(), orders.jobs.end());
      if (orders.stop) stop();
      over_ = over_ || orders.over;
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      fail();
      over_ = true;
    }
    if (ranks_.count() == 1) changed_.notify_all();
  }

  Orders ask_rank_0(News& news, Lock& lock) {
    lock.unlock();
    std::vector<std::string> letters(ranks_.count());
    const auto send = [&] {
      return ranks_.exchange(std::vector<std::string_view>(letters.begin(), letters.end()));
    };
    letters[0] = packed([&](Archive& archive) { news.transfer(archive); });
    const std::vector<std::string> received = send();
    letters[0].clear();
    if (ranks_.rank() == 0) {
      std::vector<News> all(received.size());
      for (size_t i = 0; i < all.size(); ++i)
        unpack(received[i], "", [&](Archive& in) { all[i].transfer(in); });
      std::vector<Orders> orders = dealer_.answer(all);
      for (size_t i = 0; i < all.size(); ++i)
        letters[i] = packed([&](Archive& out) { orders[i].transfer(out); });
    }
    Orders orders;
    unpack(send()[0], "", [&](Archive& archive) { orders.transfer(archive); });
    lock.lock();
    return orders;
  }

  void work(int worker) {
    Lock lock(mutex_);
    while (true) {
      if (ranks_.count() == 1) confer(lock);
      changed_.wait(lock, [this] { return over_ || stop_ || !queue_.empty(); });
      if (queue_.empty()) return;
      const int job = queue_.front();
      queue_.pop_front();
      ++running_;
      const bool stays = attempt(job, worker, lock);
      --running_;
      done_[worker] = 0;
      changed_.notify_all();
      if (!stays) return;
    }
  }

  /// Returns false if this worker has given its job back, and its place up, for want of memory.
  bool attempt(int job, int worker, Lock& lock) {
    const bool is_only_worker = workers_ == 1;
    lock.unlock();
    try {
      ThreadPool pool(threads_each_);
      std::optional<Member> member = batch_.run(job, pool, [&](double done) {
        Lock here(mutex_);
        done_[worker] = done;
        if (ranks_.count() == 1) confer(here);
        return !stop_;
      });
      lock.lock();
      if (member) results_.push_back({job, std::move(*member)});
    } catch (const MemoryInUse&) {
      lock.lock();
      if (is_only_worker) fail();
      if (!stop_) queue_.push_front(job);
      if (workers_ == 1) return true;
      --workers_;
      return false;
    } catch (...) {
      lock.lock();
      fail();
    }
    return true;
  }

  void stop() {
    stop_ = true;
    queue_.clear();
  }

  void fail() {
    if (!failure_) failure_ = std::current_exception();
    stop();
  }

  const Batch& batch_;
  Ranks& ranks_;
  Dealer dealer_;
  int threads_each_;
  std::mutex mutex_;
  std::condition_variable changed_;
  int workers_;
  int running_ = 0;
  std::deque<int> queue_;
  std::vector<double> done_;  ///< One a worker.
  std::vector<Result> results_;
  bool stop_ = false;
  bool over_ = false;
  std::exception_ptr failure_;
};

}  // namespace

std::optional<Member> naming_errors(const std::string& name,
                                    const std::function<std::optional<Member>()>& job) {
  try {
    return job();
  } catch (const MemoryInUse&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(name, error.what());
  }
}

int runs_at_once(const Map* map, int threads) {
  constexpr double kMostCellsAtOnce = 22e6;
  const double cells = map != nullptr ? static_cast<double>(map->grid.width) * map->grid.height : 0;
  return static_cast<int>(std::clamp<double>(kMostCellsAtOnce / std::max(1.0, cells), 1, threads));
}

bool run_batch(const Batch& batch, int at_once, int threads, Ranks& ranks) {
  const double each = ranks.largest(static_cast<double>(batch.jobs.size())) / ranks.count();
  const auto workers = static_cast<int>(std::clamp<double>(std::ceil(each), 1, std::min(at_once, threads)));
  return Crew(batch, workers, threads, ranks).run();
}

}  // namespace spreadlab
