find_library(FFI_LIBRARY ffi REQUIRED)

add_component(aot_interpreter . aot_support runtime_text ${CMAKE_DL_LIBS})
add_component(aot_interpreter_atlas atlas aot_interpreter "${FFI_LIBRARY}")

set(Boost_USE_STATIC_LIBS ON)
find_package(Boost REQUIRED COMPONENTS program_options)

add_executable(atlas-vm ../tools/atlas_vm.cpp)
target_link_libraries(atlas-vm PRIVATE aot_interpreter_atlas aot_atlas_inference
                                       Boost::program_options)
target_compile_definitions(atlas-vm PRIVATE ATLAS_VERSION="${PROJECT_VERSION}")
set_target_properties(atlas-vm PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
install(TARGETS atlas-vm)
