add_component(codegen_graph graph)

add_component(codegen_ir ir codegen_graph fmt::fmt)

add_component(codegen_object object codegen_ir)

add_component(codegen_opt_analysis opt/analysis codegen_ir)
add_component(codegen_opt_memory opt/memory codegen_opt_analysis)
add_component(codegen_opt_counts opt/counts codegen_opt_analysis)
add_component(codegen_opt_clean_up opt/clean_up codegen_opt_analysis)
add_component(codegen_opt_scalar opt/scalar codegen_opt_analysis)
add_component(codegen_opt_ranges opt/ranges codegen_opt_analysis)
add_component(codegen_opt_loops opt/loops codegen_opt_ranges)
add_component(codegen_opt_calls opt/calls codegen_opt_clean_up)
add_component(codegen_opt opt codegen_opt_calls codegen_opt_counts codegen_opt_loops
              codegen_opt_memory codegen_opt_scalar)

find_package(asmjit REQUIRED)
add_component(codegen_x64_machine x64/machine codegen_ir asmjit::asmjit)
add_component(codegen_x64_selection x64/selection codegen_x64_machine)
add_component(codegen_x64_allocation x64/allocation codegen_x64_machine)
add_component(codegen_x64_emission x64/emission codegen_x64_machine)
add_component(codegen_x64 x64 codegen_x64_selection codegen_x64_allocation codegen_x64_emission)
