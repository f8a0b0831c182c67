add_component(codegen_graph graph)

add_component(codegen_ir ir codegen_graph fmt::fmt)

add_component(codegen_object object codegen_ir)

add_component(codegen_opt_analysis opt/analysis codegen_ir)
add_component(codegen_opt_memory opt/memory codegen_opt_analysis)
add_component(codegen_opt_counts opt/counts codegen_opt_analysis)
add_component(codegen_opt_scalar opt/scalar codegen_opt_analysis)
add_component(codegen_opt_loops opt/loops codegen_opt_scalar)
add_component(codegen_opt_calls opt/calls codegen_opt_scalar)
add_component(codegen_opt opt codegen_opt_calls codegen_opt_counts codegen_opt_loops
              codegen_opt_memory)

find_package(asmjit REQUIRED)
add_component(codegen_x64 x64 codegen_ir asmjit::asmjit)
