add_component(codegen_graph graph)

add_component(codegen_ir ir codegen_graph fmt::fmt)
