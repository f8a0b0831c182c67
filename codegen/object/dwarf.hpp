// The DWARF 4 constants that we write.
#pragma once

#include <cstdint>

namespace codegen::object::dwarf {

inline constexpr uint16_t kVersion = 4;
inline constexpr uint8_t kAddressSize = 8;

enum Tag : uint8_t {
  kTagFormalParameter = 0x05,
  kTagMember = 0x0d,
  kTagCompileUnit = 0x11,
  kTagUnionType = 0x17,
  kTagInlinedSubroutine = 0x1d,
  kTagBaseType = 0x24,
  kTagSubprogram = 0x2e,
  kTagVariable = 0x34,
};

enum Attribute : uint8_t {
  kAtLocation = 0x02,
  kAtName = 0x03,
  kAtByteSize = 0x0b,
  kAtStatementList = 0x10,
  kAtLowPc = 0x11,
  kAtHighPc = 0x12,
  kAtLanguage = 0x13,
  kAtInline = 0x20,
  kAtProducer = 0x25,
  kAtAbstractOrigin = 0x31,
  kAtDeclarationFile = 0x3a,
  kAtDeclarationLine = 0x3b,
  kAtEncoding = 0x3e,
  kAtFrameBase = 0x40,
  kAtType = 0x49,
  kAtRanges = 0x55,
  kAtCallFile = 0x58,
  kAtCallLine = 0x59,
};

enum Form : uint8_t {
  kFormAddress = 0x01,
  kFormString = 0x08,
  kFormData1 = 0x0b,
  kFormUnsigned = 0x0f,
  kFormReference4 = 0x13,
  kFormSectionOffset = 0x17,
  kFormExpression = 0x18,
};

enum Encoding : uint8_t {
  kEncodingBoolean = 0x02,
  kEncodingFloat = 0x04,
  kEncodingSigned = 0x05,
  kEncodingUnsigned = 0x07,
  kEncodingUnicode = 0x10,
};

enum ExpressionOpcode : uint8_t {
  kOpDereference = 0x06,
  kOpPlusConstant = 0x23,
  kOpFromFrameBase = 0x91,
  kOpFrameAddress = 0x9c,
};

inline constexpr uint8_t kLanguageC99 = 0x0c;
inline constexpr uint8_t kInlined = 1;
inline constexpr uint8_t kOnlyFile = 1;

enum LineOpcode : uint8_t {
  kLineExtended = 0,
  kLineCopy = 1,
  kLineAdvancePc = 2,
  kLineAdvanceLine = 3,
  kLineSetPrologueEnd = 10,
};

enum ExtendedLineOpcode : uint8_t {
  kLineEndSequence = 1,
  kLineSetAddress = 2,
};

// The last three keep an operand in their low six bits.
enum FrameOpcode : uint8_t {
  kFrameAdvance1 = 0x02,
  kFrameAdvance2 = 0x03,
  kFrameAdvance4 = 0x04,
  kFrameDefineAddress = 0x0c,
  kFrameDefineOffset = 0x0e,
  kFrameAdvance = 0x40,
  kFrameSaved = 0x80,
  kFrameRestored = 0xc0,
};

inline constexpr uint8_t kEncodingRelative32 = 0x1b;
inline constexpr uint8_t kStackPointer = 7;
inline constexpr uint8_t kReturnAddress = 16;

}  // namespace codegen::object::dwarf
