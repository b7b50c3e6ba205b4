// The core reads a caller's values in place, so another thread can change them during a
// computation. This file has the error for that.
#pragma once

#include <stdexcept>

namespace morse_sandwich {

[[noreturn]] inline void throw_values_changed() {
  throw std::invalid_argument("the values changed while their persistence was being computed");
}

}  // namespace morse_sandwich
