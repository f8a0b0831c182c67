// The operations that instructions stand for, and what each does to the operand stack.
#pragma once

#include <cstdint>

#include "aot/atlas/signature.hpp"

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

// Calls have no operands here: the callee says what they take.
Signature signature_of(Operation operation, Kind type);
uint32_t push_count(Operation operation);

constexpr bool ends_block(Operation operation) {
  return operation >= Operation::Jump;
}
constexpr bool falls_through(Operation operation) {
  return !ends_block(operation) || operation == Operation::JumpIfZero;
}
constexpr bool uses_slot(Operation operation) {
  return operation >= Operation::LoadSlot && operation <= Operation::SlotAddress;
}
constexpr bool uses_field(Operation operation) {
  return operation >= Operation::LoadField && operation <= Operation::FieldAddress;
}
constexpr bool is_comparison(Operation operation) {
  return operation >= Operation::Equal && operation <= Operation::GreaterOrEqual;
}
constexpr bool is_call(Operation operation) {
  return operation >= Operation::Call && operation <= Operation::CallForeign;
}

}  // namespace aot::atlas
