// Puts every pair of a unary and a binary operation through `simplify`, and runs both versions on
// the floats at which identities fail.
#include <bit>
#include <catch2/catch.hpp>
#include <cmath>
#include <limits>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/pipeline.hpp"
#include "tests/unit/opt/evaluator.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
// The powers of two are those around which a reciprocal stops being normal, or finite.
constexpr double kAwkwardFloats[] = {0.0,      -0.0,      1,         -1,         2,
                                     0.1,      0x1p126,   0x1p127,   0x1p-128,   0x1p1022,
                                     0x1p1023, 0x1p-1024, kInfinity, -kInfinity, kNan};

std::vector<Value> unary_results(ir::Builder& out, Value x) {
  const Type type = out.type_of(x);
  const Type other = type == Type::F32 ? Type::F64 : Type::F32;
  const Value negated = out.unary(Opcode::FNeg, x);
  const Value whole = out.convert(Opcode::FloatToInt, Type::Int, x);
  return {x,
          negated,
          out.unary(Opcode::FNeg, negated),
          out.convert(Opcode::FloatResize, type, out.convert(Opcode::FloatResize, other, x)),
          out.convert(Opcode::Bitcast, type, out.convert(Opcode::Bitcast, Type::Int, x)),
          out.convert(Opcode::IntToFloat, type, whole)};
}

// Gives the function one parameter, and a result for each expression of it.
void define_expressions(ir::Function& function, Type type) {
  ir::Builder out(function, function.add_block());
  const Value x = function.add_parameter(ir::kEntryBlock, type);
  std::vector<Value> results;
  for (const Value inner : unary_results(out, x)) {
    for (const Opcode opcode : {Opcode::FAdd, Opcode::FSub, Opcode::FMul, Opcode::FDiv}) {
      results.push_back(out.binary(opcode, x, inner));
      for (const double constant : kAwkwardFloats) {
        results.push_back(out.binary(opcode, inner, out.real(type, constant)));
        results.push_back(out.binary(opcode, out.real(type, constant), inner));
      }
    }
  }
  out.return_values(results);
}

}  // namespace

TEST_CASE("simplified float arithmetic gives the same bits, or else NaN for NaN") {
  const Type type = GENERATE(Type::F32, Type::F64);
  ir::Module module;
  const ir::FunctionId id = module.functions.add({});
  define_expressions(module.functions[id], type);
  const ir::Module original = module;
  run_pass(module, "simplify");
  REQUIRE(module.functions[id][ir::kEntryBlock].instructions.size() <
          original.functions[id][ir::kEntryBlock].instructions.size());

  for (const double x : kAwkwardFloats) {
    const int64_t bits = type == Type::F64 ? std::bit_cast<int64_t>(x)
                                           : std::bit_cast<uint32_t>(static_cast<float>(x));
    const auto results_of = [&](const ir::Module& version) {
      std::vector<int64_t> results = evaluate(version, id, {bits});
      for (int64_t& result : results) {
        if (std::isnan(float_value(type, result))) result = -1;
      }
      return results;
    };
    CAPTURE(x);
    REQUIRE(results_of(module) == results_of(original));
  }
}

}  // namespace codegen::opt
