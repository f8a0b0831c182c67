# cmake -B build -DCMAKE_PREFIX_PATH=<where atlas-aot is installed> && cmake --build build
cmake_minimum_required(VERSION 3.19)
project(bit_counts LANGUAGES C)

find_package(AtlasAot REQUIRED)

add_library(bits STATIC foreign.c)
atlas_add_executable(bit_counts bit_counts.atlas_asm FOREIGN bits)

enable_testing()
add_test(NAME runs COMMAND bit_counts)
