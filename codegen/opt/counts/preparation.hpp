// Puts a function into the shape that count insertion wants.
#pragma once

#include "codegen/ir/builder.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Copies of Refs that exist only while counts are inserted. A copy is one more use of its original,
// and may be owned where that is borrowed.
class StandIns {
 public:
  ir::Value append(ir::Builder& builder, ir::Value original);
  // Their uses, counts included, go to the originals.
  void remove_from(ir::Function& function) { originals_.apply(function); }

 private:
  ir::Replacements originals_;
};

// A call hands over one count for each Ref that it returns, so each needs exactly one Result.
void name_every_ref_result(const ir::Module& module, ir::Function& function);

// Gives a block that may overwrite a cell its own stand-ins for the Refs that it takes from earlier
// blocks. Then only the stand-in needs a count, and the paths around the block touch none.
void split_live_ranges(ir::Function& function, const ModuleEffects& effects, StandIns& stand_ins);

}  // namespace codegen::opt
