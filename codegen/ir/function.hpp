// A function in SSA form, with block parameters in place of phis. Every instruction defines at most
// one value, so a Value names both.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "codegen/graph/digraph.hpp"
#include "codegen/ir/opcode.hpp"

namespace codegen::ir {

using Value = Id<struct ValueTag>;
using Block = graph::Node;
using Variable = Id<struct VariableTag>;
using FunctionId = Id<struct FunctionTag>;
using DataId = Id<struct DataTag>;
using LocationId = Id<struct LocationTag>;
// Accesses in different regions never touch the same bytes. Within a region, two accesses through
// Refs overlap only if their objects are the same and so, byte for byte, are their ranges.
using Region = Id<struct RegionTag>;

inline constexpr Block kEntryBlock{0};

struct Instruction {
  Opcode opcode = Opcode::Unreachable;
  Type type = Type::Void;
  Width width = Width::Full;
  Condition condition = Condition::Equal;
  uint32_t entity = 0;  // The index behind callee(), data() or region().
  int64_t immediate = 0;
  std::vector<Value> operands{};
  LocationId location{};

  FunctionId callee() const { return FunctionId(entity); }
  DataId data() const { return DataId(entity); }
  Region region() const { return Region(entity); }
  bool is_floating() const { return opcode == Opcode::Constant || opcode == Opcode::Address; }

  bool has_callee() const { return opcode == Opcode::Call || opcode == Opcode::Guard; }
  // What the callee is given.
  std::span<const Value> arguments() const {
    return std::span(operands).subspan(opcode == Opcode::Guard ? 1 : 0);
  }
};

struct Edge {
  Block target;
  std::vector<Value> arguments{};
};

struct BasicBlock {
  std::vector<Value> parameters;
  std::vector<Value> instructions;  // The last is the terminator.
  std::vector<Edge> successors;
  bool is_cold = false;  // A hint: it rarely runs.

  Value terminator() const { return instructions.back(); }
};

inline constexpr size_t kMaxResults = 3;
inline constexpr size_t kMaxExternalResults = 2;

struct Signature {
  std::vector<Type> parameters;
  std::vector<Type> results;

  bool operator==(const Signature&) const = default;
};

// What an external function may do, besides returning newly allocated objects.
struct Effects {
  bool reads_memory = true;  // In any region.
  // It does input or output, or may end the program, so calls of it keep their order.
  bool is_observable = true;
  bool never_returns = false;
  std::vector<Region> writes{};
};

enum class Linkage : uint8_t {
  Internal,  // Every caller is in the module, so passes may change the signature.
  Exported,  // Follows the System V convention.
  External,  // Likewise, and has no blocks.
};

// A scalar type of the source language, for debuggers.
struct SourceType {
  enum class Encoding : uint8_t { Signed, Unsigned, Float, Boolean, Character };

  std::string name;
  uint8_t size;
  Encoding encoding;
};

struct WatchedVariable {
  std::string name;
  bool is_parameter = false;
  std::vector<SourceType> types{};  // Several make a union.
  // If set, what is published is an object, and the variable lies this far into it.
  std::optional<uint32_t> offset_in_object{};
};

class Function {
 public:
  std::string name;
  Signature signature;
  Linkage linkage = Linkage::Internal;
  Effects effects;      // Only of an external function.
  LocationId location;  // Where it starts.
  bool is_inlinable = true;
  std::vector<WatchedVariable> watched;

  // No edge enters the entry block. Blocks that it does not reach, and values that no block lists,
  // are garbage. An internal function without blocks has been deleted.
  IdVector<Block, BasicBlock> blocks;
  IdVector<Value, Instruction> values;

  // Anything that adds a value or a block invalidates these references.
  Instruction& operator[](Value value) { return values[value]; }
  const Instruction& operator[](Value value) const { return values[value]; }
  BasicBlock& operator[](Block block) { return blocks[block]; }
  const BasicBlock& operator[](Block block) const { return blocks[block]; }

  bool has_body() const { return !blocks.empty(); }
  Block add_block() { return blocks.add({}); }
  Value add_parameter(Block block, Type type);

  // Equal constants and addresses are the same Value. Never change one in place.
  Value constant(Type type, int64_t bits);
  Value integer(int64_t value) { return constant(Type::Int, value); }
  Value address(Type type, DataId data);
  std::optional<int64_t> constant_bits(Value value) const {
    if (values[value].opcode != Opcode::Constant) return std::nullopt;
    return values[value].immediate;
  }

  graph::Digraph control_flow() const;

  // Renumbers the values in the order of the blocks, all of which must be reachable, and drops the
  // garbage. Later passes then read memory in sequence.
  void compact();

  // Calls `visit(Value&)` on every operand and edge argument in the block. It must add no values.
  template <typename Visit>
  void for_each_use(Block block, Visit visit) {
    visit_uses(*this, block, visit);
  }
  template <typename Visit>
  void for_each_use(Block block, Visit visit) const {
    visit_uses(*this, block, visit);
  }

 private:
  template <typename Self, typename Visit>
  static void visit_uses(Self& function, Block block, Visit& visit) {
    for (const Value instruction : function[block].instructions) {
      for (auto& operand : function[instruction].operands) visit(operand);
    }
    for (auto& edge : function[block].successors) {
      for (auto& argument : edge.arguments) visit(argument);
    }
  }

  Value intern(Instruction floating);

  std::map<std::tuple<int64_t, uint32_t, Opcode, Type>, Value> floating_;
};

}  // namespace codegen::ir
