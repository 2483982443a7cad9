#include "core/compute/thread_pool.hpp"

#include <utility>

namespace spreadlab {
namespace {

// Waking a sleeping thread takes longer than the gap between two passes, so look a while first.
template <class Condition>
void spin_briefly(const Condition& done) {
  constexpr int kLooks = 40'000;
  for (int look = 0; look < kLooks && !done(); ++look) {
  }
}

}  // namespace

ThreadPool::ThreadPool(int threads) {
  try {
    for (int worker = 1; worker < threads; ++worker) workers_.emplace_back([this] { work(); });
  } catch (...) {
    stop();
    throw;
  }
}

ThreadPool::~ThreadPool() { stop(); }

void ThreadPool::stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  started_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::run(int count, const void* task, Call call) {
  if (workers_.empty() || count <= 1) {
    for (int index = 0; index < count; ++index) call(task, index);
    return;
  }
  std::unique_lock lock(mutex_);
  task_ = task;
  call_ = call;
  count_ = count;
  next_ = 0;
  open_ = true;
  ++round_;
  lock.unlock();
  started_.notify_all();

  take_tasks();
  spin_briefly([this] { return busy_ == 0; });
  lock.lock();
  // A worker that has not woken by now is not waited for.
  open_ = false;
  finished_.wait(lock, [this] { return busy_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void ThreadPool::take_tasks() {
  for (int index = next_++; index < count_; index = next_++) {
    try {
      call_(task_, index);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!failure_ || index < failed_index_) {
        failure_ = std::current_exception();
        failed_index_ = index;
      }
    }
  }
}

void ThreadPool::work() {
  unsigned seen = 0;
  for (;;) {
    spin_briefly([&] { return round_ != seen; });
    std::unique_lock lock(mutex_);
    started_.wait(lock, [&] { return stopping_ || round_ != seen; });
    if (stopping_) return;
    seen = round_;
    if (!open_) continue;
    ++busy_;
    lock.unlock();
    take_tasks();
    lock.lock();
    if (--busy_ == 0) finished_.notify_one();
  }
}

}  // namespace spreadlab
