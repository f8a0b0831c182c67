// Linux system calls. The C library's headers give us constants and structures, never code.
#pragma once

#include <sys/syscall.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace runtime {

inline constexpr size_t kKiB = 1024;
inline constexpr size_t kMiB = 1024 * kKiB;
inline constexpr size_t kSystemPageSize = 4 * kKiB;

// `multiple` is a power of two.
constexpr size_t round_up(size_t size, size_t multiple) {
  return (size + multiple - 1) & ~(multiple - 1);
}

// An argument of a system call, as it goes into a register.
constexpr int64_t to_word(int64_t number) {
  return number;
}

template <class T>
int64_t to_word(T* pointer) {
  return reinterpret_cast<int64_t>(pointer);
}

// A negative result is minus the error number.
template <class... Arguments>
int64_t system_call(int64_t number, Arguments... arguments) {
  const int64_t words[6] = {to_word(arguments)...};
  register int64_t r10 asm("r10") = words[3];
  register int64_t r8 asm("r8") = words[4];
  register int64_t r9 asm("r9") = words[5];
  asm volatile("syscall"
               : "+a"(number)
               : "D"(words[0]), "S"(words[1]), "d"(words[2]), "r"(r10), "r"(r8), "r"(r9)
               : "rcx", "r11", "memory");
  return number;
}

// Repeats a call for as long as a signal interrupts it.
template <class... Arguments>
int64_t persistent_call(int64_t number, Arguments... arguments) {
  for (;;) {
    const int64_t result = system_call(number, arguments...);
    if (result != -EINTR) return result;
  }
}

// Zeroed, writable memory, or null.
char* map_memory(size_t size, int extra_flags = 0);

// These wait even if the descriptor is non-blocking, and give results as system_call does.
int64_t read_some(int descriptor, char* bytes, size_t capacity);
int64_t write_all(int descriptor, std::string_view bytes);

// The cause of a negative result, in words.
std::string_view describe_failure(int64_t result);

}  // namespace runtime
