# The installed tree and the Debian package. The programs look for lib/atlas-aot beside their own
# folder, so the layout is fixed and the tree may be moved.

include(CMakePackageConfigHelpers)

set(package_folder lib/cmake/AtlasAot)
set(doc_folder share/doc/atlas-aot)

install(TARGETS atlas-aot atlas-vm EXPORT AtlasAotTargets DESTINATION bin)
install(EXPORT AtlasAotTargets NAMESPACE AtlasAot:: DESTINATION ${package_folder})
write_basic_package_version_file(AtlasAotConfigVersion.cmake
                                 COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(FILES AtlasAotConfig.cmake "${CMAKE_CURRENT_BINARY_DIR}/AtlasAotConfigVersion.cmake"
        DESTINATION ${package_folder})

install(FILES atlas-aot.1 atlas-vm.1 DESTINATION share/man/man1)
foreach(program IN ITEMS atlas-aot atlas-vm)
  install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME ${program})
endforeach()

install(DIRECTORY ../docs ../examples DESTINATION ${doc_folder})
install(FILES ../LICENSE DESTINATION ${doc_folder} RENAME copyright)
# The terms of what is built into the runtime and into the programs, as Debian states them.
foreach(library IN ITEMS musl-dev libdragonbox-dev libfast-float-dev unicode-data libasmjit-dev
                         libboost-program-options-dev libfmt-dev)
  if(EXISTS "/usr/share/doc/${library}/copyright")
    file(REAL_PATH "/usr/share/doc/${library}/copyright" notice)
    string(REGEX REPLACE "^lib|-dev$" "" name "${library}")
    install(FILES "${notice}" DESTINATION ${doc_folder}/notices RENAME ${name})
  endif()
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "the atlas-aot authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "ahead-of-time compiler for Atlas77, Atto and SVM bytecode")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Compiles Atlas77, Atto and SVM bytecode to small static x86-64 executables.
It comes with atlas-vm, a reference interpreter.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS binutils)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gcc | c-compiler, libc6-dev, gdb, graphviz")
set(CPACK_OUTPUT_CONFIG_FILE "${PROJECT_BINARY_DIR}/CPackConfig.cmake")
include(CPack)
