// Short ranges take two moves that may overlap, middling ones a vector loop. Only long ones repay
// the start-up time of the processor's string instructions.
#include "runtime-lib/core/bytes.hpp"

#include <emmintrin.h>

#include <cstdint>

namespace runtime {
namespace {

constexpr size_t kStringInstructionSize = 1024;

// Calls move(T{}, offset) for pieces that together cover `size` bytes.
template <class Move>
void cover(size_t size, Move move) {
  const auto move_ends = [&](auto piece) {
    move(piece, 0);
    move(piece, size - sizeof piece);
  };
  if (size > 32) {
    for (size_t offset = 0; offset < size - 32; offset += 32) {
      move(__m128i{}, offset);
      move(__m128i{}, offset + 16);
    }
    move(__m128i{}, size - 32);
    move(__m128i{}, size - 16);
  } else if (size >= 16) {
    move_ends(__m128i{});
  } else if (size >= 8) {
    move_ends(uint64_t{});
  } else if (size >= 4) {
    move_ends(uint32_t{});
  } else if (size > 0) {
    move_ends(uint8_t{});
    move(uint8_t{}, size / 2);
  }
}

}  // namespace

void copy_bytes(void* destination, const void* source, size_t size) {
  if (size >= kStringInstructionSize) {
    asm volatile("rep movsb" : "+D"(destination), "+S"(source), "+c"(size) : : "memory");
    return;
  }
  cover(size, [=]<class Piece>(Piece, size_t offset) {
    store(static_cast<char*>(destination) + offset,
          load<Piece>(static_cast<const char*>(source) + offset));
  });
}

void fill_bytes(void* destination, unsigned char byte, size_t size) {
  if (size >= kStringInstructionSize) {
    asm volatile("rep stosb" : "+D"(destination), "+c"(size) : "a"(byte) : "memory");
    return;
  }
  const __m128i pattern = _mm_set1_epi8(static_cast<char>(byte));
  cover(size, [=]<class Piece>(Piece, size_t offset) {
    store(static_cast<char*>(destination) + offset, load<Piece>(&pattern));
  });
}

}  // namespace runtime
