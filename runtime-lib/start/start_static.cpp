// The start of a static executable, and the few C functions that compilers assume to exist.
#include <asm/prctl.h>

#include <cstddef>
#include <cstdint>

#include "runtime-lib/core/bytes.hpp"
#include "runtime-lib/core/platform.hpp"
#include "runtime-lib/core/run_program.hpp"
#include "runtime-lib/core/system.hpp"

namespace runtime {

void flush_foreign_output() {}

void exit_process(int status) {
  for (;;) system_call(SYS_exit_group, status);
}

extern "C" {

// The kernel enters with a stack that is aligned as before a call, not as after one.
[[noreturn, gnu::force_align_arg_pointer]] void _start() {
  // musl's code reads its stack canary from the thread control block.
  static uint64_t thread_control_block[8];
  system_call(SYS_arch_prctl, ARCH_SET_FS, thread_control_block);
  run_program();
}

[[noreturn]] void __stack_chk_fail() {
  __builtin_trap();
}

void* memcpy(void* destination, const void* source, size_t size) {
  copy_bytes(destination, source, size);
  return destination;
}

void* memset(void* destination, int byte, size_t size) {
  fill_bytes(destination, static_cast<unsigned char>(byte), size);
  return destination;
}

void* memmove(void* destination, const void* source, size_t size) {
  auto* to = static_cast<char*>(destination);
  const auto* from = static_cast<const char*>(source);
  if (to < from) {
    for (size_t i = 0; i < size; ++i) to[i] = from[i];
  } else {
    for (size_t i = size; i-- > 0;) to[i] = from[i];
  }
  return destination;
}

int memcmp(const void* left, const void* right, size_t size) {
  const auto* left_bytes = static_cast<const unsigned char*>(left);
  const auto* right_bytes = static_cast<const unsigned char*>(right);
  for (size_t i = 0; i < size; ++i) {
    if (left_bytes[i] != right_bytes[i]) return left_bytes[i] - right_bytes[i];
  }
  return 0;
}

// Clang turns a memcmp that is only compared with zero into this.
int bcmp(const void* left, const void* right, size_t size) {
  return memcmp(left, right, size);
}

const void* memchr(const void* bytes, int wanted, size_t size) {
  const auto* byte = static_cast<const unsigned char*>(bytes);
  for (; size > 0; --size, ++byte) {
    if (*byte == static_cast<unsigned char>(wanted)) return byte;
  }
  return nullptr;
}

size_t strlen(const char* text) {
  size_t size = 0;
  while (text[size] != '\0') ++size;
  return size;
}

}  // extern "C"

}  // namespace runtime
