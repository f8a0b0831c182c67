#include "aot/atlas/opcodes.hpp"

#include <algorithm>
#include <array>

#include "aot/support/unicode.hpp"

namespace aot::atlas {
namespace {

constexpr KindSet kLogicTypes = kIntegerTypes | KindSet{Kind::Bool};
constexpr KindSet kOrderedTypes = kNumberTypes | KindSet{Kind::Char, Kind::String};

constexpr auto kOpcodes = [] {
  using enum Operation;
  using Form = OperandForm;
  return std::to_array<OpcodeInfo>({
      // Atlas77's, with the numbers of release 0.7.3.
      {0, "LOAD_CONST", "LoadConst", LoadConstant, Form::Constant},
      {1, "POP", "Pop", Pop},
      {2, "DUP", "Dup", Duplicate},
      {3, "SWAP", "Swap", Swap},
      {4, "STORE_VAR", "StoreVar", StoreSlot, Form::Slot},
      {5, "LOAD_VAR", "LoadVar", LoadSlot, Form::Slot},
      {6, "INDEX_LOAD", "IndexLoad", LoadElement},
      {7, "INDEX_STORE", "IndexStore", StoreElement},
      {8, "STRING_LOAD", "StringLoad", LoadChar},
      {9, "STRING_STORE", "StringStore", StoreChar},
      {10, "NEW_ARRAY", "NewList", NewArray},
      {11, "INT_ADD", "Add", Add, Form::None, Kind::Int64},
      {12, "FLOAT_ADD", "Add", Add, Form::None, Kind::Float64},
      {13, "UINT_ADD", "Add", Add, Form::None, Kind::UInt64},
      {14, "INT_SUB", "Sub", Subtract, Form::None, Kind::Int64},
      {15, "FLOAT_SUB", "Sub", Subtract, Form::None, Kind::Float64},
      {16, "UINT_SUB", "Sub", Subtract, Form::None, Kind::UInt64},
      {17, "INT_MUL", "Mul", Multiply, Form::None, Kind::Int64},
      {18, "FLOAT_MUL", "Mul", Multiply, Form::None, Kind::Float64},
      {19, "UINT_MUL", "Mul", Multiply, Form::None, Kind::UInt64},
      {20, "INT_DIV", "Div", Divide, Form::None, Kind::Int64},
      {21, "FLOAT_DIV", "Div", Divide, Form::None, Kind::Float64},
      {22, "UINT_DIV", "Div", Divide, Form::None, Kind::UInt64},
      {23, "INT_MOD", "Mod", Modulo, Form::None, Kind::Int64},
      {24, "UINT_MOD", "Mod", Modulo, Form::None, Kind::UInt64},
      {25, "FLOAT_MOD", "Mod", Modulo, Form::None, Kind::Float64},
      {26, "INT_EQUAL", "Eq", Equal, Form::None, Kind::Int64},
      {27, "UINT_EQUAL", "Eq", Equal, Form::None, Kind::UInt64},
      {28, "FLOAT_EQUAL", "Eq", Equal, Form::None, Kind::Float64},
      {29, "BOOL_EQUAL", "Eq", Equal, Form::None, Kind::Bool},
      {30, "CHAR_EQUAL", "Eq", Equal, Form::None, Kind::Char},
      {31, "INT_NOT_EQUAL", "Neq", NotEqual, Form::None, Kind::Int64},
      {32, "UINT_NOT_EQUAL", "Neq", NotEqual, Form::None, Kind::UInt64},
      {33, "FLOAT_NOT_EQUAL", "Neq", NotEqual, Form::None, Kind::Float64},
      {34, "BOOL_NOT_EQUAL", "Neq", NotEqual, Form::None, Kind::Bool},
      {35, "CHAR_NOT_EQUAL", "Neq", NotEqual, Form::None, Kind::Char},
      {36, "INT_GREATER_THAN", "Gt", Greater, Form::None, Kind::Int64},
      {37, "UINT_GREATER_THAN", "Gt", Greater, Form::None, Kind::UInt64},
      {38, "FLOAT_GREATER_THAN", "Gt", Greater, Form::None, Kind::Float64},
      {39, "INT_GREATER_THAN_EQUAL", "Gte", GreaterOrEqual, Form::None, Kind::Int64},
      {40, "UINT_GREATER_THAN_EQUAL", "Gte", GreaterOrEqual, Form::None, Kind::UInt64},
      {41, "FLOAT_GREATER_THAN_EQUAL", "Gte", GreaterOrEqual, Form::None, Kind::Float64},
      {42, "INT_LESS_THAN", "Lt", Less, Form::None, Kind::Int64},
      {43, "UINT_LESS_THAN", "Lt", Less, Form::None, Kind::UInt64},
      {44, "FLOAT_LESS_THAN", "Lt", Less, Form::None, Kind::Float64},
      {45, "INT_LESS_THAN_EQUAL", "Lte", LessOrEqual, Form::None, Kind::Int64},
      {46, "UINT_LESS_THAN_EQUAL", "Lte", LessOrEqual, Form::None, Kind::UInt64},
      {47, "FLOAT_LESS_THAN_EQUAL", "Lte", LessOrEqual, Form::None, Kind::Float64},
      {48, "BOOL_AND", "And", And, Form::None, Kind::Bool},
      {49, "BOOL_OR", "Or", Or, Form::None, Kind::Bool},
      {50, "JMP", "Jmp", Jump, Form::Jump},
      {51, "JMP_Z", "JmpZ", JumpIfZero, Form::Jump},
      {52, "LOCAL_SPACE", "LocalSpace", Nothing, Form::Count},
      {53, "CALL", "Call", Call, Form::Function},
      {54, "EXTERN_CALL", "ExternCall", CallBuiltin, Form::ExternName},
      {55, "RETURN", "Return", Return},
      {56, "NEW_OBJ", "NewObj", NewStruct, Form::Struct},
      {57, "GET_FIELD", "GetField", LoadField, Form::Field},
      {58, "SET_FIELD", "SetField", StoreField, Form::Field},
      {59, "DELETE_OBJ", "DeleteObj", Pop},
      {60, "LOAD_VAR_ADDR", "LoadVarAddr", SlotAddress, Form::Slot},
      {61, "LOAD_INDIRECT", "LoadIndirect", LoadIndirect},
      {62, "STORE_INDIRECT", "StoreIndirect", StoreIndirect},
      {63, "GET_FIELD_ADDR", "GetFieldAddr", FieldAddress, Form::Field},
      {64, "INDEX_GET_ADDR", "IndexGetAddr", ElementAddress},
      {65, "CAST_TO", "CastTo", Cast, Form::CastTarget, {}, kCastTargets},
      {66, "CLONE_STRING", "CloneString", CloneString},
      // Ours.
      {128, "CALL_INDIRECT", "", CallIndirect, Form::Count},
      {129, "add", "", Add, Form::Type, {}, kNumberTypes | KindSet{Kind::String}},
      {130, "sub", "", Subtract, Form::Type, {}, kNumberTypes},
      {131, "mul", "", Multiply, Form::Type, {}, kNumberTypes},
      {132, "div", "", Divide, Form::Type, {}, kNumberTypes},
      {133, "mod", "", Modulo, Form::Type, {}, kNumberTypes},
      {134, "neg", "", Negate, Form::Type, {}, kNumberTypes},
      {135, "inc", "", Increment, Form::Type, {}, kNumberTypes},
      {136, "dec", "", Decrement, Form::Type, {}, kNumberTypes},
      {137, "and", "", And, Form::Type, {}, kLogicTypes},
      {138, "or", "", Or, Form::Type, {}, kLogicTypes},
      {139, "xor", "", Xor, Form::Type, {}, kLogicTypes},
      {140, "not", "", Not, Form::Type, {}, kLogicTypes},
      {141, "shl", "", ShiftLeft, Form::Type, {}, kIntegerTypes},
      {142, "shr", "", ShiftRight, Form::Type, {}, kIntegerTypes},
      {143, "eq", "", Equal, Form::Type, {}, kValueTypes},
      {144, "ne", "", NotEqual, Form::Type, {}, kValueTypes},
      {145, "lt", "", Less, Form::Type, {}, kOrderedTypes},
      {146, "le", "", LessOrEqual, Form::Type, {}, kOrderedTypes},
      {147, "gt", "", Greater, Form::Type, {}, kOrderedTypes},
      {148, "ge", "", GreaterOrEqual, Form::Type, {}, kOrderedTypes},
      // Atlas77's again.
      {254, "NOOP", "NoOp", Nothing},
      {255, "HALT", "Halt", Halt},
  });
}();

constexpr auto kOpcodesByNumber = [] {
  std::array<const OpcodeInfo*, 256> rows{};
  for (const OpcodeInfo& row : kOpcodes) rows[row.number] = &row;
  return rows;
}();

static_assert(kOpcodesByNumber[kPopOpcode]->mnemonic == "POP");
static_assert(kOpcodesByNumber[kLocalSpaceOpcode]->mnemonic == "LOCAL_SPACE");
static_assert(kOpcodesByNumber[kDeleteOpcode]->mnemonic == "DELETE_OBJ");

}  // namespace

std::span<const OpcodeInfo> all_opcodes() {
  return kOpcodes;
}

const OpcodeInfo* find_opcode(uint8_t number) {
  return kOpcodesByNumber[number];
}

const OpcodeInfo* find_mnemonic(std::string_view mnemonic) {
  const auto* row = std::find_if(kOpcodes.begin(), kOpcodes.end(), [&](const OpcodeInfo& each) {
    return support::equal_ignoring_case(each.mnemonic, mnemonic);
  });
  return row == kOpcodes.end() ? nullptr : row;
}

char sigil(OperandForm form) {
  switch (form) {
    case OperandForm::Constant:
    case OperandForm::ExternName: return '&';
    case OperandForm::Slot:
    case OperandForm::Function: return '@';
    case OperandForm::Struct:
    case OperandForm::Field:
    case OperandForm::Count:
    case OperandForm::CastTarget: return '#';
    default: return '\0';
  }
}

}  // namespace aot::atlas
