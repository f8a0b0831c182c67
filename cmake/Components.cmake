# Each source folder is one target. Unity builds join a folder's files, so a name in an unnamed
# namespace must be unique within its folder.

set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)

add_library(project_options INTERFACE)
target_include_directories(project_options INTERFACE "${PROJECT_SOURCE_DIR}")
target_compile_options(project_options INTERFACE -Wall -Wextra -Werror -ffp-contract=off)

# add_folder(<target> <folder>) adds the folder's sources to the target.
function(add_folder target folder)
  file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp")
  target_sources(${target} PRIVATE ${sources})
endfunction()

# add_component(<target> <folder> [<dependency>...]) builds the folder's sources as a library.
function(add_component target folder)
  add_library(${target} STATIC)
  add_folder(${target} ${folder})
  target_link_libraries(${target} PUBLIC project_options ${ARGN})
endfunction()

add_custom_target(unit_tests)

# add_unit_tests(<folder> <dependency>...) builds the folder's Catch2 tests as test_<folder>.
function(add_unit_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp")
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE project_options Catch2::Catch2WithMain ${ARGN})
  target_compile_definitions(test_${folder} PRIVATE TESTS_DIR="${PROJECT_SOURCE_DIR}/tests")
  target_compile_options(test_${folder} PRIVATE -O0)
  add_dependencies(unit_tests test_${folder})
  add_test(NAME unit/${folder} COMMAND test_${folder})
  set_tests_properties(unit/${folder} PROPERTIES LABELS unit)
endfunction()

# add_python_test(<label> <name> <argument>...) runs Python in the calling folder, as the test
# <label>/<name>. ATLAS_BIN tells it where the programs are.
function(add_python_test label name)
  add_test(NAME ${label}/${name} COMMAND Python3::Interpreter -B ${ARGN}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${label}/${name} PROPERTIES
                       LABELS ${label} ENVIRONMENT "ATLAS_BIN=${PROJECT_BINARY_DIR}/bin")
endfunction()

# add_python_unittests(<label>) makes a test of each test_<name>.py in the calling folder.
function(add_python_unittests label)
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "^test_(.*)\\.py$" "\\1" name "${script}")
    add_python_test(${label} ${name} -m unittest "${script}")
  endforeach()
endfunction()
