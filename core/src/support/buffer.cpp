#include "morse_sandwich/buffer.hpp"

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdio>
#include <span>

#include "morse_sandwich/portable.hpp"

#ifdef MORSE_SANDWICH_HUGE_PAGES
#include <sys/mman.h>

namespace morse_sandwich {
namespace {

// Huge pages spare most page faults, and most misses in the address cache on random access.
constexpr std::size_t kHugePage = std::size_t{1} << 21, kWorthOne = kHugePage / 2;

std::size_t rounded_up(std::size_t bytes) {
  return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

std::size_t up_to_a_page(const void* from) {
  return (0 - reinterpret_cast<std::uintptr_t>(from)) % kHugePage;
}

/// Clearing fresh pages is a fifth of a small call, so a few of the smallest blocks are kept for
/// the next: 24 MiB at most. There is no lock for a forked process to inherit.
std::span<std::atomic<void*>> spares(std::size_t bytes) {
  static std::array<std::array<std::atomic<void*>, 4>, 2> by_size;
  if (bytes > by_size.size() * kHugePage) return {};
  return by_size[bytes / kHugePage - 1];
}

/// It says how much was asked for.
struct NoRoom : std::bad_alloc {
  explicit NoRoom(std::size_t bytes) {
    std::snprintf(text, sizeof text, "no room for %zu bytes", bytes);
  }
  const char* what() const noexcept override { return text; }

  char text[48];
};

}  // namespace

void prefer_huge_pages(void* memory, std::size_t bytes) noexcept {
  const std::size_t skipped = up_to_a_page(memory);
  if (bytes >= skipped + kHugePage)
    madvise(static_cast<char*>(memory) + skipped, (bytes - skipped) / kHugePage * kHugePage,
            MADV_HUGEPAGE);
}

void* allocate_pages(std::size_t bytes) {
  if (bytes < kWorthOne) return ::operator new(bytes);
  bytes = rounded_up(bytes);
  for (auto& spare : spares(bytes))
    if (void* pages = spare.exchange(nullptr)) return pages;
  void* mapped =
      mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw NoRoom(bytes);
  const std::size_t skipped = up_to_a_page(mapped);
  char* const pages = static_cast<char*>(mapped) + skipped;
  if (skipped > 0) munmap(mapped, skipped);
  munmap(pages + bytes, kHugePage - skipped);
  prefer_huge_pages(pages, bytes);
  return pages;
}

void free_pages(void* pages, std::size_t bytes) noexcept {
  if (bytes < kWorthOne) return ::operator delete(pages);
  bytes = rounded_up(bytes);
  for (auto& spare : spares(bytes))
    if (void* none = nullptr; spare.compare_exchange_strong(none, pages)) return;
  munmap(pages, bytes);
}

}  // namespace morse_sandwich

#else

void morse_sandwich::prefer_huge_pages(void*, std::size_t) noexcept {}
void* morse_sandwich::allocate_pages(std::size_t bytes) { return ::operator new(bytes); }
void morse_sandwich::free_pages(void* pages, std::size_t) noexcept { ::operator delete(pages); }

#endif
