#include "core/compute/plane.hpp"

#include <cstring>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace spreadlab {
namespace {

constexpr size_t kCacheLine = 64;

void* allocate(size_t bytes) {
  void* memory = nullptr;
#ifdef __linux__
  // Huge pages spare address translations, and spread a window evenly over the cache's sets.
  constexpr size_t kHugePage = size_t{2} << 20;
  if (bytes >= kHugePage / 4) {
    // A large plane ends in small pages, as a run has dozens and each would waste up to a huge one.
    if (bytes < 4 * kHugePage) bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
    if (posix_memalign(&memory, kHugePage, bytes + kCacheLine) != 0) return nullptr;
    madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
  }
#endif
  return posix_memalign(&memory, kCacheLine, bytes + kCacheLine) == 0 ? memory : nullptr;
}

}  // namespace

Plane::Plane(size_t size) : values_(static_cast<float*>(allocate(size * sizeof(float)))), size_(size) {
  if (!values_) throw std::bad_alloc();
  std::memset(values_.get(), 0, size * sizeof(float));
}

}  // namespace spreadlab
