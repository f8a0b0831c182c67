// Sixteen bytes of a string at a time. A load may pass the string's end, which the heap and the
// executable's data both allow; what lies there is masked out.
#pragma once

#include <emmintrin.h>

#include <cstddef>
#include <cstdint>

namespace runtime {

inline constexpr size_t kVectorSize = sizeof(__m128i);
inline constexpr uint32_t kAllBytesEqual = (1U << kVectorSize) - 1;

inline __m128i load_vector(const void* address) {
  return _mm_loadu_si128(static_cast<const __m128i*>(address));
}

// Bit i tells whether byte i is the same in both.
inline uint32_t equal_bytes(__m128i left, __m128i right) {
  return _mm_movemask_epi8(_mm_cmpeq_epi8(left, right));
}

}  // namespace runtime
