use_no_build_flags()

add_library(runtime_scenarios OBJECT call_scenarios.cpp heap_scenarios.cpp scenario.cpp
                                     watch_registers.S)
target_link_libraries(runtime_scenarios PRIVATE runtime_options)

function(add_scenario_program name check_heap)
  add_executable(${name} program_info.cpp)
  target_compile_definitions(${name} PRIVATE CHECK_HEAP=${check_heap})
  target_link_libraries(${name} PRIVATE runtime_options runtime_scenarios start_static atlas_rt)
  target_link_options(${name} PRIVATE -static -nostdlib)
endfunction()

add_scenario_program(plain_scenarios false)
add_scenario_program(checked_scenarios true)
add_test(NAME runtime
         COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/runtime_test.py"
                 "$<TARGET_FILE:plain_scenarios>" "$<TARGET_FILE:checked_scenarios>")
set_tests_properties(runtime PROPERTIES LABELS runtime)
