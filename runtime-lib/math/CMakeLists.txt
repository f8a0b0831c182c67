# The functions whose results C libraries disagree on, built here for the interpreter. The parent
# folder builds the same sources again, into the runtime.

find_file(MUSL_ARCHIVE libc.a PATHS /usr/lib/x86_64-linux-musl /usr/lib/musl/lib
          NO_DEFAULT_PATH REQUIRED)

# The functions of musl.hpp and all that they call, as one object with prefixed symbols. Only the
# handler for a smashed stack is left to the program that it goes into.
add_custom_command(
  OUTPUT musl.o
  COMMAND "${CMAKE_LINKER}" -m elf_x86_64 -r --unique -u sinl -u cosl -u fmod -u pow -u powf
          --wrap=__stack_chk_fail -o musl_unprefixed.o "${MUSL_ARCHIVE}"
  COMMAND "${CMAKE_OBJCOPY}" --prefix-symbols=atlas_musl_ musl_unprefixed.o musl.o
  COMMAND "${CMAKE_OBJCOPY}" --redefine-sym atlas_musl___wrap___stack_chk_fail=__stack_chk_fail
          musl.o
  DEPENDS "${MUSL_ARCHIVE}"
  VERBATIM)
add_custom_target(runtime_math_generated DEPENDS musl.o)

add_component(runtime_math .)
target_sources(runtime_math PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/musl.o")
add_dependencies(runtime_math runtime_math_generated)
