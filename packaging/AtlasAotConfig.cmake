# find_package(AtlasAot) gives the programs AtlasAot::atlas-aot and AtlasAot::atlas-vm, and:
#
# atlas_add_executable(<name> <input>
#                      [FOREIGN <file or library target>...] [LIBRARIES <name>...]
#                      [EXTERNS <declaration>...] [OPTIONS <option>...])
#
# It compiles <input> to <name> in the current binary folder, as part of `all`. <name> is also an
# imported target, for add_test() and $<TARGET_FILE:name>.

include("${CMAKE_CURRENT_LIST_DIR}/AtlasAotTargets.cmake")

function(atlas_add_executable name input)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "FOREIGN;LIBRARIES;EXTERNS;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "atlas_add_executable: unexpected arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()

  # Whichever way the compiler's output is named, both of its files are read.
  get_filename_component(input "${input}" ABSOLUTE)
  set(main_file "${input}")
  if(EXISTS "${input}/output.atlas_asm")
    string(APPEND main_file "/output.atlas_asm")
  elseif(IS_DIRECTORY "${input}")
    string(APPEND main_file "/build/output.atlas_asm")
  endif()
  get_filename_component(folder "${main_file}" DIRECTORY)
  get_filename_component(stem "${main_file}" NAME_WLE)
  set(depends "${main_file}")
  foreach(half IN ITEMS "${folder}/${stem}.atlas_asm" "${folder}/${stem}.atlasc")
    if(EXISTS "${half}")
      list(APPEND depends "${half}")
    endif()
  endforeach()

  set(foreign_files "")
  foreach(item IN LISTS arg_FOREIGN)
    if(TARGET "${item}")
      list(APPEND foreign_files "$<TARGET_FILE:${item}>")
    else()
      get_filename_component(item "${item}" ABSOLUTE)
      list(APPEND foreign_files "${item}")
    endif()
    list(APPEND depends "${item}")
  endforeach()
  list(TRANSFORM arg_LIBRARIES PREPEND "-l")
  list(TRANSFORM arg_EXTERNS PREPEND "--extern=")

  set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  # CMake would take a dependency on the file itself for one on the target of the same name.
  set(stamp "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.stamp")
  add_custom_command(
    OUTPUT "${stamp}" "${output}"
    COMMAND AtlasAot::atlas-aot "${input}" ${foreign_files} ${arg_LIBRARIES} ${arg_EXTERNS}
            "$<$<CONFIG:Debug>:-O0>" "$<$<CONFIG:Debug,RelWithDebInfo>:-g>" "--source-dir=${folder}"
            ${arg_OPTIONS} -o "${output}"
    COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
    DEPENDS AtlasAot::atlas-aot ${depends}
    COMMENT "Compiling bytecode program ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)
  add_custom_target(${name}_build ALL DEPENDS "${stamp}")

  add_executable(${name} IMPORTED GLOBAL)
  set_target_properties(${name} PROPERTIES IMPORTED_LOCATION "${output}")
  add_dependencies(${name} ${name}_build)
endfunction()
