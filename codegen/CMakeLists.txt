add_component(codegen_graph graph)

add_component(codegen_ir ir codegen_graph fmt::fmt)

add_component(codegen_object object codegen_ir)
add_component(codegen_opt opt codegen_ir)
