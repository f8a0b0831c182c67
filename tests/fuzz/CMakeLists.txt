add_component(fuzz_generator generator fmt::fmt)
add_component(fuzz_atto atto fuzz_generator)
add_component(fuzz_svm svm fuzz_generator aot_svm)
add_component(fuzz_differential differential fuzz_generator fuzz_atto fuzz_svm aot_driver
              aot_interpreter_atlas aot_interpreter_atto aot_interpreter_svm)

# It lies beside the compiler, and finds the runtime in the same way.
add_executable(atlas-fuzz atlas_fuzz.cpp)
target_link_libraries(atlas-fuzz PRIVATE fuzz_differential)
set_target_properties(atlas-fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
add_dependencies(atlas-fuzz runtime)

add_test(NAME fuzz/differential COMMAND atlas-fuzz --count 400)
add_test(NAME fuzz/atto COMMAND atlas-fuzz --language atto --count 100)
add_test(NAME fuzz/svm COMMAND atlas-fuzz --language svm --count 120)
set_tests_properties(fuzz/differential fuzz/atto fuzz/svm PROPERTIES LABELS fuzz)

add_component(fuzz_targets targets fuzz_differential)

option(ATLAS_LIBFUZZER "Build atlas-libfuzzer, as scripts/fuzz does" OFF)
if(ATLAS_LIBFUZZER)
  add_executable(atlas-libfuzzer libfuzzer_main.cpp)
  target_link_libraries(atlas-libfuzzer PRIVATE fuzz_targets -fsanitize=fuzzer)
  set_target_properties(atlas-libfuzzer PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                   "${PROJECT_BINARY_DIR}/bin")
  add_dependencies(atlas-libfuzzer runtime)
endif()
