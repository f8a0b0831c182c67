// What a back end makes of a module's functions, before it is given an object file's form.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "codegen/ir/module.hpp"

namespace codegen::object {

// A 32-bit field in the code. Executables are not position-independent, so addresses fit.
struct CodeRelocation {
  enum class Kind : uint8_t {
    Call,        // target + addend - the field's address
    Absolute32,  // target + addend, sign-extended when used
  };

  uint32_t offset;
  Kind kind;
  int64_t addend;
  // The target: data of the module, or else an undefined symbol, or else the start of the code.
  ir::DataId data{};
  std::string symbol{};
};

// How to unwind from `offset` on, until the function's next state.
struct FrameState {
  struct SavedRegister {
    uint8_t dwarf_number;
    uint32_t depth;  // Bytes below the canonical frame address.

    bool operator==(const SavedRegister&) const = default;
  };

  uint32_t offset;
  uint32_t frame_size;  // The canonical frame address minus the stack pointer: 8 on entry.
  std::vector<SavedRegister> saved{};
};

struct FunctionCode {
  ir::FunctionId function;
  uint32_t offset;
  uint32_t size;
  std::vector<FrameState> frame_states;
  // Watched variables have a word each, from this far below the canonical frame address upwards.
  uint32_t home_depth = 0;
};

struct CallSite {
  uint32_t return_offset;
  ir::LocationId location;
  uint32_t frame_size;  // As in FrameState, just before the call.
};

// The code from `offset` up to the next row comes from `location`.
struct LocationRow {
  uint32_t offset;
  ir::LocationId location;
};

inline constexpr uint32_t kCodeAlignment = 64;

// Every offset counts from the start of `bytes`, and every list ascends.
struct MachineCode {
  std::vector<uint8_t> bytes;  // The functions, then their constants and jump tables.
  std::vector<CodeRelocation> relocations;
  std::vector<FunctionCode> functions;
  std::vector<CallSite> call_sites;  // Every call, those of guards and heap stubs included.
  std::vector<LocationRow> locations;
  std::string assembly;  // If it was asked for.
};

}  // namespace codegen::object
