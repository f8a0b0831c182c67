# The text routines, built here for the compiler and the interpreter. The parent folder builds the
# same sources again, into the runtime.

find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_package(dragonbox REQUIRED)
find_package(FastFloat REQUIRED)
find_path(UNICODE_DATA_DIR UnicodeData.txt PATHS /usr/share/unicode REQUIRED)
find_file(MUSL_ARCHIVE libc.a PATHS /usr/lib/x86_64-linux-musl /usr/lib/musl/lib
          NO_DEFAULT_PATH REQUIRED)

add_custom_command(
  OUTPUT unicode_tables.inc
  COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/generate_unicode_tables.py"
          "${UNICODE_DATA_DIR}" unicode_tables.inc
  DEPENDS generate_unicode_tables.py
  VERBATIM)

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
add_custom_target(runtime_text_generated DEPENDS unicode_tables.inc musl.o)

add_library(runtime_text_inputs INTERFACE)
target_include_directories(runtime_text_inputs SYSTEM INTERFACE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(runtime_text_inputs INTERFACE dragonbox::dragonbox FastFloat::fast_float)
add_dependencies(runtime_text_inputs runtime_text_generated)

add_component(runtime_text .)
target_sources(runtime_text PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/musl.o")
target_link_libraries(runtime_text PRIVATE runtime_text_inputs)
