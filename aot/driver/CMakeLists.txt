set(Boost_USE_STATIC_LIBS ON)
find_package(Boost REQUIRED COMPONENTS program_options)

add_component(aot_driver . aot_atlas aot_atlas_translation codegen_opt codegen_x64 codegen_object
              Boost::program_options)
target_compile_definitions(aot_driver PRIVATE ATLAS_VERSION="${PROJECT_VERSION}")
