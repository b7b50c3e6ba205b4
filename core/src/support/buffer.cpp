#include "morse_sandwich/buffer.hpp"

#include <cstdint>

// The sanitizers see only the ordinary heap.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#include <sys/mman.h>

namespace morse_sandwich {
namespace {

// Huge pages spare most page faults, and most misses in the address cache on random access.
constexpr std::size_t kHugePage = std::size_t{1} << 21, kWorthOne = kHugePage / 2;

std::size_t rounded_up(std::size_t bytes) {
  return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

}  // namespace

void* allocate_pages(std::size_t bytes) {
  if (bytes < kWorthOne) return ::operator new(bytes);
  bytes = rounded_up(bytes);
  void* mapped =
      mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(mapped)) % kHugePage;
  char* const pages = static_cast<char*>(mapped) + skipped;
  if (skipped > 0) munmap(mapped, skipped);
  munmap(pages + bytes, kHugePage - skipped);
  madvise(pages, bytes, MADV_HUGEPAGE);
  return pages;
}

void free_pages(void* pages, std::size_t bytes) noexcept {
  if (bytes < kWorthOne) return ::operator delete(pages);
  munmap(pages, rounded_up(bytes));
}

}  // namespace morse_sandwich

#else

void* morse_sandwich::allocate_pages(std::size_t bytes) { return ::operator new(bytes); }
void morse_sandwich::free_pages(void* pages, std::size_t) noexcept { ::operator delete(pages); }

#endif
