// Each register's occupants lie in small sorted buckets, so that adding or removing one moves few
// others. A bitmap of the buckets that hold any finds the next occupant across a long gap.
#include "codegen/x64/allocation/register_file.hpp"

#include <algorithm>
#include <bit>

namespace codegen::x64 {
namespace {

constexpr Position kBucketLength = 128 * kStep;
constexpr size_t kBitsPerWord = 64;

constexpr uint64_t bit_of(size_t bucket) {
  return uint64_t{1} << bucket % kBitsPerWord;
}

}  // namespace

// Registers that calls and divisions ask for by name come late, so that they are likely to be free
// for the values that prefer them. Those that cost a push or a longer encoding come last.
std::span<const Register> allocation_order(RegisterClass kind) {
  using enum Register;
  static constexpr Register kIntegers[] = {R10, R9,  R8,  Rcx, Rsi, Rdi, Rdx,
                                           Rax, Rbx, R14, R15, Rbp, R12, R13};
  static constexpr Register kXmms[] = {Xmm7, Xmm6, Xmm5,  Xmm4,  Xmm3,  Xmm2,  Xmm1, Xmm0,
                                       Xmm8, Xmm9, Xmm10, Xmm11, Xmm12, Xmm13, Xmm14};
  if (kind == RegisterClass::Integer) return kIntegers;
  return kXmms;
}

void RegisterFile::Timeline::resize(Position length) {
  buckets_.resize(length / kBucketLength + 1);
  is_filled_.resize(buckets_.size() / kBitsPerWord + 1);
}

void RegisterFile::Timeline::insert(Occupant occupant) {
  const size_t index = occupant.to / kBucketLength;
  buckets_[index].insert(first_ending_after(buckets_[index], occupant.from), occupant);
  is_filled_[index / kBitsPerWord] |= bit_of(index);
}

void RegisterFile::Timeline::erase(Interval interval) {
  const size_t index = interval.to / kBucketLength;
  buckets_[index].erase(first_ending_after(buckets_[index], interval.from));
  if (buckets_[index].empty()) is_filled_[index / kBitsPerWord] &= ~bit_of(index);
}

const RegisterFile::Occupant* RegisterFile::Timeline::first_from_bucket(size_t bucket) const {
  uint64_t wanted = UINT64_MAX << bucket % kBitsPerWord;
  for (size_t word = bucket / kBitsPerWord; word < is_filled_.size(); ++word, wanted = UINT64_MAX) {
    if (const uint64_t filled = is_filled_[word] & wanted; filled != 0) {
      return &buckets_[word * kBitsPerWord + std::countr_zero(filled)].front();
    }
  }
  return nullptr;
}

std::optional<RegisterFile::Occupant> RegisterFile::Timeline::first_in(Interval interval) const {
  if (interval.from >= interval.to) return std::nullopt;
  const size_t index = interval.from / kBucketLength;
  const auto nearby = first_ending_after(buckets_[index], interval.from);
  const Occupant* next = nearby != buckets_[index].end() ? &*nearby : first_from_bucket(index + 1);
  if (next == nullptr || next->from >= interval.to) return std::nullopt;
  return *next;
}

RegisterFile::RegisterFile(const Numbering& numbering, const Liveness& liveness) {
  for (const RegisterClass kind : {RegisterClass::Integer, RegisterClass::Float}) {
    for (const Register reg : allocation_order(kind)) {
      Timeline& timeline = timelines_[number(reg)];
      timeline.resize(numbering.length());
      for (const Position clobber : liveness.clobbers[number(reg)]) {
        timeline.insert({{clobber, clobber + 1}, PieceId()});
      }
    }
  }
}

bool RegisterFile::is_free(Register reg, const Piece& piece) const {
  return std::ranges::none_of(
      piece.segments, [&](Interval segment) { return first_occupant(reg, segment).has_value(); });
}

void RegisterFile::occupy(Register reg, const Piece& piece, PieceId id) {
  for (const Interval segment : piece.segments) timelines_[number(reg)].insert({segment, id});
}

void RegisterFile::vacate(Register reg, const Piece& piece) {
  for (const Interval segment : piece.segments) timelines_[number(reg)].erase(segment);
}

}  // namespace codegen::x64
