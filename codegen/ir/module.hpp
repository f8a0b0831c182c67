// A whole program in the IR.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::ir {

// Eight bytes that hold the address of other data or, without a target, of the machine code.
struct DataPointer {
  uint64_t offset;
  DataId target;
  int64_t addend = 0;
};

struct Data {
  static constexpr uint32_t kDefaultAlignment = 8;

  std::string name;
  std::vector<uint8_t> bytes{};
  std::vector<DataPointer> pointers{};
  uint64_t zeros = 0;  // How many zero bytes follow `bytes`.
  uint32_t alignment = kDefaultAlignment;
  bool is_writable = false;
  Linkage linkage = Linkage::Internal;
};

using SourceFunctionId = Id<struct SourceFunctionTag>;

// A function as the user knows it. It outlives inlining.
struct SourceFunction {
  std::string name;
  uint32_t line = 0;
};

struct Location {
  SourceFunctionId function;
  uint32_t line = 0;         // 0 if the source has no lines.
  uint32_t instruction = 0;  // Index in the source's code.
  LocationId inlined_at{};
};

// Element n takes the `stride` bytes from `first_element + n * stride`, if n is below the length.
struct ArrayShape {
  Region length_region;
  int64_t length_offset = 0;
  int64_t first_element = 0;
  int64_t stride = 1;
};

struct RegionInfo {
  // Only Initialize writes it, so a load gives the same value wherever it is valid.
  bool is_immutable = false;
  uint64_t maximum = UINT64_MAX;  // Of any Int loaded from it.

  // Either of these lets a pass test for itself whether a load through a Ref is valid. Beyond that
  // test, the load may rely only on checks that give the same answer for as long as its base stays
  // the same, such as what kind of object that is.
  bool is_field = false;                 // The base must not be null.
  std::optional<ArrayShape> elements{};  // And the element must exist.
};

struct Module {
  std::string source_name;
  IdVector<FunctionId, Function> functions;
  IdVector<DataId, Data> data;
  IdVector<Region, RegionInfo> regions;
  IdVector<SourceFunctionId, SourceFunction> source_functions;
  IdVector<LocationId, Location> locations;
  // External, without arguments. Runaway recursion that a pass made into a loop ends here.
  FunctionId stack_overflow_trap;
};

}  // namespace codegen::ir
