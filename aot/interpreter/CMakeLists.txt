find_library(FFI_LIBRARY ffi REQUIRED)

add_component(aot_interpreter . aot_support runtime_math ${CMAKE_DL_LIBS})
add_component(aot_interpreter_atlas atlas aot_interpreter aot_atlas "${FFI_LIBRARY}")
add_component(aot_interpreter_atto atto aot_interpreter aot_atto)
add_component(aot_interpreter_svm svm aot_interpreter aot_svm)
