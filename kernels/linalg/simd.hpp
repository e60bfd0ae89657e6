#pragma once

#include <cstring>

// Kernels are written once on packs of eight values. vectorised() inlines them into one copy for each instruction
// set and picks a copy at run time, so that one build runs on every x86-64 processor.

#define SCHWARZBENCH_INLINE __attribute__((always_inline))

namespace schwarzbench {

inline constexpr int lanes = 8;

template <class Real>
struct PackOf;
template <>
struct PackOf<float> {
  using type __attribute__((vector_size(lanes * sizeof(float)))) = float;
};
template <>
struct PackOf<double> {
  using type __attribute__((vector_size(lanes * sizeof(double)))) = double;
};
template <class Real>
using Pack = typename PackOf<Real>::type;

template <class Real>
SCHWARZBENCH_INLINE inline Pack<Real> load(const Real* from) {
  Pack<Real> pack;
  std::memcpy(&pack, from, sizeof pack);
  return pack;
}

template <class Real>
SCHWARZBENCH_INLINE inline void store(Real* to, const Pack<Real>& pack) {
  std::memcpy(to, &pack, sizeof pack);
}

template <class To, class From>
SCHWARZBENCH_INLINE inline Pack<To> convert(const From& pack) {
  return __builtin_convertvector(pack, Pack<To>);
}

/// Eight zeros and ones for each value of a byte: lane l has bit l.
const double* lane_masks();

enum class InstructionSet { baseline, avx2, avx512 };

/// The widest that this processor has. SCHWARZBENCH_SIMD=baseline or avx2 lowers it.
InstructionSet instruction_set();
const char* instruction_set_name();

#if defined(__x86_64__)
template <class Kernel>
__attribute__((target("avx2,fma"), flatten)) void run_with_avx2(const Kernel& kernel) {
  kernel();
}
template <class Kernel>
__attribute__((target("avx512f,avx512vl,avx512dq,avx2,fma"), flatten)) void run_with_avx512(const Kernel& kernel) {
  kernel();
}
#endif

template <class Kernel>
void vectorised(const Kernel& kernel) {
#if defined(__x86_64__)
  if (instruction_set() == InstructionSet::avx512) return run_with_avx512(kernel);
  if (instruction_set() == InstructionSet::avx2) return run_with_avx2(kernel);
#endif
  kernel();
}

}  // namespace schwarzbench
