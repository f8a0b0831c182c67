// How a value is split into the parts that runtime::Value describes.
#pragma once

#include <vector>

#include "aot/atlas/inference/inference.hpp"
#include "codegen/ir/function.hpp"

namespace aot::atlas {

namespace ir = codegen::ir;

// A value while it is being translated. A part that cannot vary is a constant, so the code for one
// kind and the code for many are the same code.
struct Operand {
  KindSet kinds;
  ir::Value object;  // A Ref.
  ir::Value bits;    // An Int, F32 or F64.
  ir::Value tag;     // The scalar kind, or one that the program cannot tell from it.
};

// The parts of a value that do vary, and so cross edges and calls, or are stored.
struct Representation {
  Representation(const Inference& inference, ValueId value);

  std::vector<ir::Type> types() const;
  runtime::CellFormat cell_format() const;

  KindSet kinds;
  bool has_object;
  ir::Type bits_type;  // Void if they are always zero.
  bool has_tag;
  Kind implied_tag;  // Stands for all its scalar kinds if it has no tag.
};

// The type that holds the bits of this scalar kind.
ir::Type bits_type_of(Kind kind);
ir::Width width_of(Kind integer_type);
ir::Width width_of(const runtime::CellFormat& format);

}  // namespace aot::atlas
