#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace spreadlab {

/// Runs numbered tasks on a fixed set of threads, the caller's among them.
/// Which thread takes which task varies, so no result may depend on it.
class ThreadPool {
 public:
  /// With one thread it starts none, and so works in a build without threads.
  explicit ThreadPool(int threads);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  int threads() const { return static_cast<int>(workers_.size()) + 1; }

  /// Calls task(0) to task(count - 1), in any order, and waits. Allocates nothing; not re-entrant.
  /// If tasks throw, the exception of the lowest-numbered one is rethrown.
  template <class Task>
  void for_each(int count, const Task& task) {
    run(count, &task, [](const void* erased, int index) { (*static_cast<const Task*>(erased))(index); });
  }

 private:
  using Call = void (*)(const void*, int);

  void run(int count, const void* task, Call call);
  void take_tasks();
  void work();
  void stop();

  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable started_;
  std::condition_variable finished_;
  const void* task_ = nullptr;
  Call call_ = nullptr;
  int count_ = 0;
  std::atomic<int> next_ = 0;
  std::atomic<int> busy_ = 0;
  std::atomic<unsigned> round_ = 0;
  bool open_ = false;
  bool stopping_ = false;
  std::exception_ptr failure_;
  int failed_index_ = 0;
};

}  // namespace spreadlab
