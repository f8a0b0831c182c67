#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "codegen/x64/allocation/piece.hpp"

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

  RegisterFile(const Numbering& numbering, const Liveness& liveness);

  std::optional<Occupant> first_occupant(Register reg, Interval interval) const {
    return timelines_[number(reg)].first_in(interval);
  }
  bool is_free(Register reg, const Piece& piece) const;

  void occupy(Register reg, const Piece& piece, PieceId id);
  void vacate(Register reg, const Piece& piece);

 private:
  // The occupants of one register, sorted into buckets by where they end.
  class Timeline {
   public:
    void resize(Position length);
    void insert(Occupant occupant);
    void erase(Interval interval);
    // The first that ends after the interval starts, if it starts before the interval ends.
    std::optional<Occupant> first_in(Interval interval) const;

   private:
    const Occupant* first_from_bucket(size_t bucket) const;

    std::vector<std::vector<Occupant>> buckets_;
    std::vector<uint64_t> is_filled_;  // A bit for each bucket.
  };

  PerRegister<Timeline> timelines_;
};

}  // namespace codegen::x64
