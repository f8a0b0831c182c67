// Built twice, with and without the heap check.
#include "runtime-lib/abi.hpp"

const runtime::ProgramInfo runtime::atlas_program_info = {nullptr, nullptr, nullptr,    nullptr,
                                                          0,       0,       CHECK_HEAP, false};
