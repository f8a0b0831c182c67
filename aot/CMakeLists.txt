find_package(Boost REQUIRED)

add_component(aot_support support fmt::fmt Boost::headers)

add_component(aot_atlas atlas aot_support)
foreach(part IN ITEMS binary listing recovery verifier)
  file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/atlas/${part}/*.cpp")
  target_sources(aot_atlas PRIVATE ${sources})
endforeach()
add_subdirectory(interpreter)

add_component(aot_atlas_inference atlas/inference aot_atlas codegen_graph)

add_component(aot_atlas_translation atlas/translation aot_atlas_inference codegen_ir runtime_text)
add_subdirectory(driver)
