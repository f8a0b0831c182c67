find_package(Python3 REQUIRED COMPONENTS Interpreter)

foreach(topic memory streams)
  add_test(NAME faults/${topic} COMMAND Python3::Interpreter -B -m unittest test_${topic}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(faults/${topic} PROPERTIES ENVIRONMENT "ATLAS_AOT=$<TARGET_FILE:atlas-aot>")
endforeach()
