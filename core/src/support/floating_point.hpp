// The same arithmetic in every process and on every thread.
#pragma once

#include <cfenv>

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
};

}  // namespace morse_sandwich
