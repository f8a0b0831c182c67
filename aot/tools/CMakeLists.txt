function(add_program name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
endfunction()

add_program(atlas-vm atlas_vm.cpp aot_formats aot_interpreter_atlas aot_atlas_inference
            aot_interpreter_atto aot_interpreter_svm)
target_compile_definitions(atlas-vm PRIVATE ATLAS_VERSION="${PROJECT_VERSION}")

add_program(atlas-aot atlas_aot.cpp aot_driver)
target_sources(atlas-aot PRIVATE pooled_new.cpp)
add_dependencies(atlas-aot runtime)
