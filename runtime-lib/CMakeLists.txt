add_subdirectory(math)
add_subdirectory(text)

# Code that goes into compiled programs is built one way, whatever the flags, build type and
# sanitizers of the compiler are. This applies to the calling folder.
macro(use_no_build_flags)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
  foreach(tool CXX ASM EXE_LINKER)
    set(CMAKE_${tool}_FLAGS "")
    set(CMAKE_${tool}_FLAGS_${build_type} "")
  endforeach()
  set(CMAKE_UNITY_BUILD OFF)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
  set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
  set_directory_properties(PROPERTIES COMPILE_OPTIONS "" COMPILE_DEFINITIONS "" LINK_OPTIONS "")
endmacro()

use_no_build_flags()

# Traps find their place through frame pointers, and the heap reuses memory under other types.
add_library(runtime_options INTERFACE)
target_include_directories(runtime_options INTERFACE "${PROJECT_SOURCE_DIR}")
set(options
    -O2 -DNDEBUG -U_FORTIFY_SOURCE -Wall -Wextra -Werror -march=x86-64 -ffp-contract=off -fno-pie
    -fno-exceptions -fno-rtti -fno-threadsafe-statics -fno-stack-protector -fcf-protection=none
    -fno-omit-frame-pointer -fno-strict-aliasing -fasynchronous-unwind-tables
    -ffunction-sections -fdata-sections)
target_compile_options(runtime_options INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${options}>")

set(RUNTIME_DIR "${PROJECT_BINARY_DIR}/lib/atlas-aot")
set(RUNTIME_DIR "${RUNTIME_DIR}" PARENT_SCOPE)

file(GLOB sources CONFIGURE_DEPENDS atlas/*.cpp atto/*.cpp core/*.cpp core/*.S heap/*.S
     math/*.cpp svm/*.cpp text/*.cpp)
file(GLOB heap_sources CONFIGURE_DEPENDS heap/*.cpp)
set(musl_object "${CMAKE_CURRENT_BINARY_DIR}/math/musl.o")
add_library(atlas_rt STATIC ${sources} ${heap_sources} "${musl_object}")
target_link_libraries(atlas_rt PRIVATE runtime_options runtime_text_inputs)
add_dependencies(atlas_rt runtime_math_generated)
set_target_properties(atlas_rt PROPERTIES ARCHIVE_OUTPUT_DIRECTORY "${RUNTIME_DIR}")
# The destroy stub saves no vector registers, so the heap uses none, nor C functions that might.
set_source_files_properties(${heap_sources} PROPERTIES
                            COMPILE_OPTIONS "-mno-sse;-fno-builtin")
# These implement the C functions, and must not be compiled into calls to them.
set_source_files_properties(core/bytes.cpp start/start_static.cpp PROPERTIES
                            COMPILE_OPTIONS -fno-builtin)

set(plain_files "")
function(add_plain_file name source)
  add_custom_command(
    OUTPUT "${RUNTIME_DIR}/${name}"
    COMMAND "${CMAKE_COMMAND}" -E copy "${source}" "${RUNTIME_DIR}/${name}"
    DEPENDS "${source}" ${ARGN}
    VERBATIM)
  set(plain_files ${plain_files} "${RUNTIME_DIR}/${name}" PARENT_SCOPE)
endfunction()

foreach(start start_static start_hosted)
  add_library(${start} OBJECT start/${start}.cpp)
  target_link_libraries(${start} PRIVATE runtime_options)
  add_plain_file(${start}.o "$<TARGET_OBJECTS:${start}>" ${start})
endforeach()
add_plain_file(static.ld "${PROJECT_SOURCE_DIR}/linker-scripts/static.ld")

add_custom_target(runtime ALL DEPENDS atlas_rt ${plain_files})
install(FILES "$<TARGET_FILE:atlas_rt>" ${plain_files} DESTINATION lib/atlas-aot)
