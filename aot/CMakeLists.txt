set(Boost_USE_STATIC_LIBS ON)
find_package(Boost REQUIRED COMPONENTS program_options)

add_component(aot_support support fmt::fmt Boost::program_options runtime_text)
add_component(aot_translation translation codegen_ir)

add_component(aot_atlas atlas aot_support)
foreach(part IN ITEMS binary listing recovery verifier)
  add_folder(aot_atlas atlas/${part})
endforeach()
add_component(aot_atlas_inference atlas/inference aot_atlas codegen_graph)
add_folder(aot_atlas_inference atlas/inference/initialisation)
add_component(aot_atlas_translation atlas/translation aot_atlas_inference aot_translation)

add_component(aot_atto atto aot_support)
add_component(aot_atto_translation atto/translation aot_atto aot_translation)

add_component(aot_svm svm aot_support)
add_component(aot_svm_translation svm/translation aot_svm aot_translation)

add_component(aot_formats formats aot_atlas aot_atto aot_svm)

add_component(aot_driver driver aot_formats aot_atlas_translation aot_atto_translation
              aot_svm_translation codegen_opt codegen_x64 codegen_object)
target_compile_definitions(aot_driver PRIVATE ATLAS_VERSION="${PROJECT_VERSION}")

add_subdirectory(interpreter)
add_subdirectory(tools)
