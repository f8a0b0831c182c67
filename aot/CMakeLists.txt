find_package(Boost REQUIRED)

add_component(aot_support support fmt::fmt Boost::headers)

add_component(aot_atlas atlas aot_support)
add_subdirectory(interpreter)

add_component(aot_atlas_inference atlas/inference aot_atlas codegen_graph)

add_component(aot_atlas_translation atlas/translation aot_atlas_inference codegen_ir runtime_text)
