// This file makes floating-point arithmetic give the same results in every process and on every
// thread.
#pragma once

#include <cfenv>

#if defined(__MINGW32__) && defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace morse_sandwich {

/// A library built with -ffast-math may have switched denormals off, and they must compare exactly.
/// On Windows, a thread's x87 precision is not MinGW's default, which changes its `pow`.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatingPoint() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_;
#if defined(__MINGW32__) && defined(__SSE__)
  /// MinGW's `fesetenv` is right for the x87 unit alone.
  struct DefaultSse {
    unsigned saved = _mm_getcsr();
    DefaultSse() { _mm_setcsr(_MM_MASK_MASK); }
    ~DefaultSse() { _mm_setcsr(saved); }
  } sse_;
#endif
};

}  // namespace morse_sandwich
