#include "morse_sandwich/buffer.hpp"

// The sanitizers see only the ordinary heap.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define MORSE_SANDWICH_MMAP
#include <sys/mman.h>
#endif

namespace morse_sandwich {

[[maybe_unused]] constexpr std::size_t kHugePage = std::size_t{1} << 21;

void* allocate_pages(std::size_t bytes) {
#ifdef MORSE_SANDWICH_MMAP
  if (bytes >= kHugePage) {
    void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
    madvise(pages, bytes, MADV_HUGEPAGE);
    return pages;
  }
#endif
  return ::operator new(bytes);
}

void free_pages(void* pages, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MORSE_SANDWICH_MMAP
  if (bytes >= kHugePage) {
    munmap(pages, bytes);
    return;
  }
#endif
  ::operator delete(pages);
}

}  // namespace morse_sandwich
