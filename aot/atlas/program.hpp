// A verified module: only what `main` can reach, decoded and cut into blocks. Every index in it is
// valid and no step underflows the operand stack. The interpreter and the compiler both start here.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "aot/atlas/constant.hpp"

namespace aot::atlas {

// What an instruction does, apart from the type it does it at. Stacks are drawn bottom to top.
enum class Operation : uint8_t {
  Nothing,       // Also LOCAL_SPACE, and POP on an empty stack.
  LoadConstant,  // -> value                     operand: constant
  Pop,           // value ->                     also DELETE_OBJ
  Duplicate,     // a -> a a
  Swap,          // a b -> b a

  LoadSlot,        // -> value                   operand: slot
  StoreSlot,       // value ->                   operand: slot
  SlotAddress,     // -> reference               operand: slot
  NewArray,        // length -> array
  LoadElement,     // index array -> value
  StoreElement,    // index array value ->
  ElementAddress,  // index array -> reference
  NewStruct,       // -> struct                  operand: struct type
  LoadField,       // struct -> value            operand: field
  StoreField,      // struct value ->            operand: field
  FieldAddress,    // struct -> reference        operand: field
  LoadIndirect,    // reference -> value
  StoreIndirect,   // reference value ->
  LoadChar,        // index string -> char
  StoreChar,       // index string char ->
  CloneString,     // string -> string

  // a b -> result, at Step::type.
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  // a -> result, at Step::type.
  Negate,
  Increment,
  Decrement,
  Not,
  // a b -> bool, at Step::type.
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Cast,  // value -> value of Step::type

  Call,          // arguments -> result           operand: function
  CallIndirect,  // arguments function -> result  operand: argument count
  CallBuiltin,   // arguments -> result           operand: Builtin
  CallForeign,   // arguments -> result           operand: foreign function

  // Only these end a block; one that ends otherwise goes on to its one successor.
  Jump,
  JumpIfZero,  // condition ->                    successors: when true, when zero
  Return,      // value ->
  ReturnUnit,  // RETURN on an empty stack, or the end of the function's code.
  Halt,
};

enum class Builtin : uint8_t {
  Print,
  Println,
  Panic,
  Input,
  Len,
  Slice,
  StrLen,
  StrCmp,
  Trim,
  ToUpper,
  ToLower,
  Split,
  ToChars,
  FromChars,
  Sqrt,
  Sin,
  Cos,
  Round,
  Min,
  Max,
  Random,
  Memcpy,
  Take,
  Swap,
  Replace,
  DeleteFromRef,
  ReadFile,
  WriteFile,
  FileExists,
  RemoveFile,
  ReadDir,
  CloseFile,
  Now,
  Sleep,
  FormatTime,
  FormatTimeIso,
};

struct Step {
  Operation operation = Operation::Nothing;
  Kind type = Kind::Unit;
  uint32_t operand = 0;
  uint32_t pops = 0;         // How many operands it takes from the stack.
  uint32_t instruction = 0;  // Index in the module's code.
  uint32_t line = 0;         // In the listing, or 0 if the module has no lines.
};

// The operand of a ReturnUnit that stands for the end of a function's code. Its instruction and
// line are those of the instruction before.
inline constexpr uint32_t kImpliedReturn = 1;

struct BasicBlock {
  std::vector<Step> steps;  // Never empty.
  std::vector<uint32_t> successors;
  // On entry only this many values stay, counted from the top. No step reads the residue below.
  uint32_t entry_height = 0;
};

struct Function {
  std::string name;
  uint32_t argument_count = 0;
  uint32_t slot_count = 0;  // Arguments included.
  // In code order, all reachable from the first, which loops may jump back to. Empty for a
  // function that `main` cannot reach.
  std::vector<BasicBlock> blocks;
};

struct StructType {
  std::string name;
  std::optional<uint32_t> field_count;  // Absent until infer_field_counts has run.

  bool operator==(const StructType&) const = default;
};

// A C function. Its types are scalars other than whole numbers and functions, or String.
struct ForeignFunction {
  std::string name;
  std::vector<Kind> parameters;
  Kind result = Kind::Unit;

  bool operator==(const ForeignFunction&) const = default;
};

struct Program {
  std::string source_name;  // The listing that lines refer to.
  // A function constant's bits are as runtime::Kind::Function describes. A constant that no step
  // loads is replaced by unit.
  std::vector<Constant> constants;
  std::vector<StructType> structs;
  std::vector<Function> functions;
  std::vector<ForeignFunction> foreign_functions;  // Those that are called.
  uint32_t entry = 0;
};

}  // namespace aot::atlas
