// A whole program in the IR.
#pragma once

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
  std::string name;
  std::vector<uint8_t> bytes{};
  std::vector<DataPointer> pointers{};
  uint64_t zeros = 0;  // How many zero bytes follow `bytes`.
  uint32_t alignment = 8;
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

struct RegionInfo {
  // Only Initialize writes it, so a load gives the same value wherever it is valid.
  bool is_immutable = false;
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
