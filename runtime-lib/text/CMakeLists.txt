# The text routines, built here for the compiler and the interpreter. The parent folder builds the
# same sources again, into the runtime.

find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_package(dragonbox REQUIRED)
find_package(FastFloat REQUIRED)
find_path(UNICODE_DATA_DIR UnicodeData.txt PATHS /usr/share/unicode REQUIRED)

add_custom_command(
  OUTPUT unicode_tables.inc
  COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/generate_unicode_tables.py"
          "${UNICODE_DATA_DIR}" unicode_tables.inc
  DEPENDS generate_unicode_tables.py
  VERBATIM)
add_custom_target(runtime_text_generated DEPENDS unicode_tables.inc)

add_library(runtime_text_inputs INTERFACE)
target_include_directories(runtime_text_inputs SYSTEM INTERFACE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(runtime_text_inputs INTERFACE dragonbox::dragonbox FastFloat::fast_float)
add_dependencies(runtime_text_inputs runtime_text_generated)

add_component(runtime_text .)
target_link_libraries(runtime_text PRIVATE runtime_text_inputs)
