#pragma once

#include <map>
#include <optional>
#include <span>

#include "codegen/x64/coalescing.hpp"

namespace codegen::x64 {

using PieceId = Id<struct PieceTag>;

// The registers that values of this class may have, the most desirable first.
std::span<const Register> allocation_order(RegisterClass kind);

// What occupies each register at each position.
class RegisterFile {
 public:
  struct Occupant : Interval {
    PieceId piece;  // None for a clobber.
  };

  explicit RegisterFile(const Liveness& liveness) : clobbers_(liveness.clobbers) {}

  std::optional<Occupant> first_occupant(Register reg, Interval interval) const;
  bool is_free(Register reg, const Piece& piece) const;

  void occupy(Register reg, const Piece& piece, PieceId id);
  void vacate(Register reg, const Piece& piece);

 private:
  std::optional<Position> first_clobber(Register reg, Interval interval) const;

  const PerRegister<std::vector<Position>>& clobbers_;
  PerRegister<std::map<Position, Occupant>> occupants_;  // By where they end.
};

}  // namespace codegen::x64
