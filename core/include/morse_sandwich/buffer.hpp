// A Buffer is a vector for large arrays. It leaves its elements uninitialised, and uses huge pages
// where it can.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace morse_sandwich {

void* allocate_pages(std::size_t bytes);
void free_pages(void* pages, std::size_t bytes) noexcept;
/// A hint for memory from elsewhere that is not yet touched.
void prefer_huge_pages(void* memory, std::size_t bytes) noexcept;

template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class U>
  PageAllocator(const PageAllocator<U>&) {}

  T* allocate(std::size_t n) { return static_cast<T*>(allocate_pages(n * sizeof(T))); }
  void deallocate(T* p, std::size_t n) noexcept { free_pages(p, n * sizeof(T)); }
  template <class U>
  void construct(U* p) {
    ::new (static_cast<void*>(p)) U;
  }
  bool operator==(const PageAllocator&) const = default;
};

/// A vector whose new elements stay uninitialised unless a value is given.
template <class T>
using Buffer = std::vector<T, PageAllocator<T>>;

}  // namespace morse_sandwich
