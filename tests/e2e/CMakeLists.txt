find_package(Python3 REQUIRED COMPONENTS Interpreter)

function(add_e2e_test name)
  add_test(NAME e2e/${name} COMMAND Python3::Interpreter -B ${ARGN}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(e2e/${name} PROPERTIES
                       LABELS e2e ENVIRONMENT "ATLAS_BIN=$<TARGET_FILE_DIR:atlas-vm>")
endfunction()

foreach(group corpus bench cases examples typed traps atto svm)
  add_e2e_test(${group} run_cases.py --jobs 1 --group ${group})
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
foreach(script ${scripts})
  string(REGEX REPLACE "^test_(.*)\\.py$" "\\1" name "${script}")
  add_e2e_test(${name} -m unittest "${script}")
endforeach()
