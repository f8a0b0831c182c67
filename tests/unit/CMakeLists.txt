find_package(Catch2 2.13 REQUIRED)

add_unit_tests(graph codegen_graph)
add_unit_tests(object codegen_object)
add_unit_tests(ir codegen_ir)
add_unit_tests(opt codegen_opt)
add_unit_tests(heap codegen_opt)
add_unit_tests(text runtime_text)
