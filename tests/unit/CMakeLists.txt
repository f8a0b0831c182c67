find_package(Catch2 2.13 REQUIRED)

add_unit_tests(graph codegen_graph)
add_unit_tests(object codegen_object)
