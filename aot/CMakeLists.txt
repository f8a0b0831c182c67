find_package(Boost REQUIRED)

add_component(aot_support support fmt::fmt Boost::headers)

add_component(aot_atlas atlas aot_support)
add_subdirectory(interpreter)

add_component(aot_atlas_inference atlas/inference aot_atlas codegen_graph)
