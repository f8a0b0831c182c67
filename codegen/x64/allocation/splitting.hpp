// The ways to cut up a piece that found no register. Each says where to cut; `partition` does it.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "codegen/x64/allocation/piece.hpp"

namespace codegen::x64 {

// Ascending and apart, and bounded by whole steps.
using Cuts = std::vector<Interval>;

struct Partition {
  std::vector<Piece> inside;  // One for each cut; it may be empty.
  Piece outside;
};

Partition partition(const Piece& piece, const Cuts& cuts);

class Splitter {
 public:
  // The first stretch of the interval in which some register cannot be had.
  using FindObstacle = std::function<std::optional<Interval>(Interval)>;

  struct Detour {
    Cuts holes;  // Where the piece is out of the register.
    float cost = 0;
  };

  Splitter(const MachineFunction& function, const Numbering& numbering);

  // The blocks of the paths that return without making a call, if there are only a few.
  const Cuts& early_exits() const { return early_exits_; }
  // The outermost loops that use the piece without containing all of it.
  Cuts loops_with_uses(const Piece& piece) const;
  // Where the piece has to leave a register to get around the obstacles, if that costs less than
  // the limit.
  std::optional<Detour> detour(const Piece& piece, const FindObstacle& find_obstacle,
                               float cost_limit) const;
  // From the first use to the last in each block.
  Cuts blocks_with_uses(const Piece& piece) const;
  // The uses before and after a long gap near the middle.
  static Cuts halves(const Piece& piece);
  // The instructions that cannot do without a register.
  static Cuts register_uses(const Piece& piece);

  // How often control enters a stretch of code that starts here.
  float entry_frequency(Position position) const;

 private:
  template <typename Accepts>
  Loop outermost_loop_at(Position position, Accepts accepts) const;
  Interval hole_around(const Piece& piece, Position obstacle) const;

  const MachineFunction& function_;
  const Numbering& numbering_;
  Cuts early_exits_;
};

}  // namespace codegen::x64
