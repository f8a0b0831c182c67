// Runs generated code in the test process, against a toy runtime.
#pragma once

#include <csetjmp>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "codegen/x64/backend.hpp"

namespace codegen::x64::testing {

inline constexpr int32_t kCountUnit = 256;

// What the external functions and heap stubs have seen.
struct Observations {
  std::vector<int64_t> trap_arguments;
  std::vector<int64_t> destroyed;
  int refills = 0;
  bool saw_misaligned_stack = false;
};
Observations& observations();

Options test_options();

// The module may call these, all of which overwrite every register that they are allowed to:
//   @mix(int, int) -> int, as mix() below        @halve(f64) -> f64
//   @trap(eight ints) noreturn                   @snprintf(...)
class LoadedCode {
 public:
  explicit LoadedCode(const ir::Module& module);
  explicit LoadedCode(std::string_view text);
  // The module gives the names and the data.
  LoadedCode(const ir::Module& module, object::MachineCode code);
  LoadedCode(const LoadedCode&) = delete;
  LoadedCode& operator=(const LoadedCode&) = delete;
  ~LoadedCode();

  const object::MachineCode& code() const { return code_; }
  int64_t* free_list(uint32_t size) const;

  // Gives zero if the function traps.
  template <typename Result = int64_t, typename... Arguments>
  Result call(const std::string& name, Arguments... arguments) const {
    observations() = {};
    if (setjmp(trap_target()) != 0) return Result();
    return reinterpret_cast<Result (*)(Arguments...)>(functions_.at(name))(arguments...);
  }

  static std::jmp_buf& trap_target();

 private:
  uint8_t* reserve(size_t size);
  uint8_t* add_trampoline(const void* target);

  object::MachineCode code_;
  size_t size_;
  uint8_t* memory_;
  size_t used_ = 0;
  uint8_t* free_lists_;
  std::map<std::string, uint8_t*> functions_;
};

constexpr int64_t mix(int64_t a, int64_t b) {
  return static_cast<int64_t>(static_cast<uint64_t>(a) * 31 + static_cast<uint64_t>(b));
}

}  // namespace codegen::x64::testing
