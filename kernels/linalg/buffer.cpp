#include "kernels/linalg/buffer.hpp"

#include <sys/mman.h>

#include <atomic>
#include <cstdint>
#include <cstring>
#include <new>

namespace schwarzbench {

std::shared_ptr<void> allocate_zeroed(std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  constexpr std::align_val_t cache_line{64};
  if (bytes < huge_page / 2) {
    void* block = ::operator new(bytes + 1, cache_line);
    std::memset(block, 0, bytes);
    return {block, [](void* memory) { ::operator delete(memory, cache_line); }};
  }
  // Staggered starts keep the vectors of one loop out of each other's cache sets.
  static std::atomic<std::size_t> blocks = 0;
  const std::size_t stagger = (blocks++ % 16) * (4096 + 256);
  const std::size_t mapped = bytes + stagger + 2 * huge_page;
  void* region = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (region == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(region, mapped, MADV_HUGEPAGE);
#endif
  const std::size_t to_boundary = huge_page - reinterpret_cast<std::uintptr_t>(region) % huge_page;
  return {static_cast<char*>(region) + to_boundary + stagger, [region, mapped](void*) { munmap(region, mapped); }};
}

}  // namespace schwarzbench
