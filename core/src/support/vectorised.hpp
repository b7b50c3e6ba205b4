// Vector instructions, chosen when the program runs.
#pragma once

namespace morse_sandwich {

#if defined(__x86_64__) && defined(__GNUC__)

template <class Kernel>
[[gnu::flatten, gnu::target("avx512f,avx512bw,avx512vl")]] auto with_avx512(Kernel& kernel) {
  return kernel();
}

template <class Kernel>
[[gnu::flatten, gnu::target("avx2")]] auto with_avx2(Kernel& kernel) {
  return kernel();
}

/// Compiles `kernel` and all that it calls once per instruction set, and runs the best one.
template <class Kernel>
auto vectorised(Kernel kernel) {
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
    return with_avx512(kernel);
  if (__builtin_cpu_supports("avx2")) return with_avx2(kernel);
  return kernel();
}

#else

template <class Kernel>
auto vectorised(Kernel kernel) {
  return kernel();
}

#endif

}  // namespace morse_sandwich
