find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_subdirectory(driver)
add_subdirectory(e2e)
add_subdirectory(fuzz)
add_subdirectory(unit)
add_subdirectory(runtime)
add_subdirectory(faults)
