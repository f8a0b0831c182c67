#include "codegen/x64/register_file.hpp"

#include <algorithm>

namespace codegen::x64 {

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

std::optional<Position> RegisterFile::first_clobber(Register reg, Interval interval) const {
  const std::vector<Position>& clobbers = clobbers_[number(reg)];
  const auto found = std::ranges::lower_bound(clobbers, interval.from);
  if (found == clobbers.end() || *found >= interval.to) return std::nullopt;
  return *found;
}

std::optional<RegisterFile::Occupant> RegisterFile::first_occupant(Register reg,
                                                                   Interval interval) const {
  if (interval.from >= interval.to) return std::nullopt;
  const auto& occupants = occupants_[number(reg)];
  const auto next = occupants.upper_bound(interval.from);
  const std::optional<Position> clobber = first_clobber(reg, interval);
  if (next != occupants.end() && next->second.from < clobber.value_or(interval.to)) {
    return next->second;
  }
  if (clobber) return Occupant{{*clobber, *clobber + 1}, PieceId()};
  return std::nullopt;
}

bool RegisterFile::is_free(Register reg, const Piece& piece) const {
  return std::ranges::none_of(
      piece.segments, [&](Interval segment) { return first_occupant(reg, segment).has_value(); });
}

void RegisterFile::occupy(Register reg, const Piece& piece, PieceId id) {
  for (const Interval segment : piece.segments) {
    occupants_[number(reg)].emplace(segment.to, Occupant{segment, id});
  }
}

void RegisterFile::vacate(Register reg, const Piece& piece) {
  for (const Interval segment : piece.segments) occupants_[number(reg)].erase(segment.to);
}

}  // namespace codegen::x64
