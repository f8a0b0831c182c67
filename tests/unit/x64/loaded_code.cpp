#include "tests/unit/x64/loaded_code.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <deque>
#include <stdexcept>
#include <utility>

#include "codegen/ir/checker.hpp"
#include "codegen/ir/parser.hpp"

extern "C" {
void toy_mix();
void toy_halve();
void toy_refill_stub();
void toy_destroy_stub();

// Full of ones, as a block from a free list might be.
int64_t* toy_refill(int64_t size) {
  static std::deque<std::vector<int64_t>> blocks;
  ++codegen::x64::testing::observations().refills;
  return blocks.emplace_back(size / 8, -1).data();
}

void toy_destroy(int64_t object) {
  codegen::x64::testing::observations().destroyed.push_back(object);
}
}

// A misaligned stack makes the movaps fault.
asm(R"(
  .pushsection .text
  .macro scramble_and_return
    movaps %xmm0, -24(%rsp)
    .irp reg, rcx, rdx, rsi, rdi, r8, r9, r10, r11
      mov $0x5555, %\reg
    .endr
    .irp n, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
      pcmpeqd %xmm\n, %xmm\n
    .endr
    ret
  .endm
  .macro call_preserving function
    .irp reg, rax, rcx, rdx, rsi, rdi, r8, r9, r10, rbp
      push %\reg
    .endr
    mov %rsp, %rbp
    and $-16, %rsp
    sub $512, %rsp
    fxsave (%rsp)
    mov %r11, %rdi
    call \function
    mov %rax, %r11
    fxrstor (%rsp)
    mov %rbp, %rsp
    .irp reg, rbp, r10, r9, r8, rdi, rsi, rdx, rcx, rax
      pop %\reg
    .endr
    ret
  .endm
toy_mix:
  imul $31, %rdi, %rax
  add %rsi, %rax
  pcmpeqd %xmm0, %xmm0
  scramble_and_return
toy_halve:
  mov $0x3fe0000000000000, %rax
  movq %rax, %xmm1
  mulsd %xmm1, %xmm0
  scramble_and_return
toy_refill_stub:
  call_preserving toy_refill
toy_destroy_stub:
  call_preserving toy_destroy
  .popsection
)");

namespace codegen::x64::testing {
namespace {

constexpr size_t kRoomForData = 1 << 16;
constexpr size_t kLoadAlignment = object::kCodeAlignment;

[[noreturn]] void toy_trap(int64_t a, int64_t b, int64_t c, int64_t d, int64_t e, int64_t f,
                           int64_t g, int64_t h) {
  observations().trap_arguments = {a, b, c, d, e, f, g, h};
  observations().saw_misaligned_stack =
      reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) % 16 != 0;
  std::longjmp(LoadedCode::trap_target(), 1);
}

int64_t* toy_allocate(int64_t size, int64_t header) {
  int64_t* object = toy_refill(size);
  std::memset(object, 0, size);
  *object = header;
  return object;
}

object::MachineCode check_and_generate(const ir::Module& module) {
  ir::check(module);
  return generate_code(module, test_options());
}

}  // namespace

Observations& observations() {
  static Observations seen;
  return seen;
}

Options test_options() {
  return {.heap = {.count_unit = kCountUnit,
                   .size_granule = 8,
                   .min_size = 16,
                   .max_inline_size = 256,
                   .next_offset = 8,
                   .free_lists = "free_lists",
                   .allocate = "allocate",
                   .refill_stub = "refill",
                   .destroy_stub = "destroy"},
          .check_allocation = true};
}

std::jmp_buf& LoadedCode::trap_target() {
  static std::jmp_buf target;
  return target;
}

LoadedCode::LoadedCode(std::string_view text) : LoadedCode(ir::parse(text)) {}

LoadedCode::LoadedCode(const ir::Module& module) : LoadedCode(module, check_and_generate(module)) {}

LoadedCode::LoadedCode(const ir::Module& module, object::MachineCode code)
    : code_(std::move(code)), size_(code_.bytes.size() + kRoomForData) {
  void* mapping = mmap(nullptr, size_, PROT_READ | PROT_WRITE | PROT_EXEC,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT, -1, 0);
  if (mapping == MAP_FAILED) throw std::runtime_error("cannot map memory for code");
  memory_ = static_cast<uint8_t*>(mapping);
  std::ranges::copy(code_.bytes, reserve(code_.bytes.size()));
  free_lists_ = reserve(test_options().heap.max_inline_size + 8);

  const std::map<std::string, uint8_t*> symbols = {
      {"", memory_},
      {"free_lists", free_lists_},
      {"allocate", add_trampoline(reinterpret_cast<void*>(toy_allocate))},
      {"refill", add_trampoline(reinterpret_cast<void*>(toy_refill_stub))},
      {"destroy", add_trampoline(reinterpret_cast<void*>(toy_destroy_stub))},
      {"mix", add_trampoline(reinterpret_cast<void*>(toy_mix))},
      {"halve", add_trampoline(reinterpret_cast<void*>(toy_halve))},
      {"trap", add_trampoline(reinterpret_cast<void*>(toy_trap))},
      {"snprintf", add_trampoline(reinterpret_cast<void*>(std::snprintf))},
  };
  IdVector<ir::DataId, uint8_t*> data;
  for (const ir::Data& item : module.data) {
    std::ranges::copy(item.bytes, data[data.add(reserve(item.bytes.size() + item.zeros))]);
  }
  for (const object::CodeRelocation& relocation : code_.relocations) {
    uint8_t* field = memory_ + relocation.offset;
    const uint8_t* target = relocation.data ? data[relocation.data] : symbols.at(relocation.symbol);
    const bool is_absolute = relocation.kind == object::CodeRelocation::Kind::Absolute32;
    const int64_t address = is_absolute ? reinterpret_cast<intptr_t>(target) : target - field;
    const auto value = static_cast<int32_t>(address + relocation.addend);
    std::memcpy(field, &value, sizeof value);
  }
  for (const object::FunctionCode& function : code_.functions) {
    functions_[module.functions[function.function].name] = memory_ + function.offset;
  }
}

LoadedCode::~LoadedCode() {
  munmap(memory_, size_);
}

int64_t* LoadedCode::free_list(uint32_t size) const {
  return reinterpret_cast<int64_t*>(free_lists_ + size);
}

uint8_t* LoadedCode::reserve(size_t size) {
  uint8_t* start = memory_ + used_;
  used_ += (size + kLoadAlignment - 1) / kLoadAlignment * kLoadAlignment;
  if (used_ > size_) throw std::runtime_error("the test has too much data");
  return start;
}

// The target is too far away for a 32-bit call.
uint8_t* LoadedCode::add_trampoline(const void* target) {
  static constexpr uint8_t kJumpThroughNextWord[] = {0xFF, 0x25, 0, 0, 0, 0};
  uint8_t* trampoline = reserve(sizeof kJumpThroughNextWord + sizeof target);
  std::memcpy(std::ranges::copy(kJumpThroughNextWord, trampoline).out, &target, sizeof target);
  return trampoline;
}

}  // namespace codegen::x64::testing
