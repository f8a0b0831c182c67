// Each front end, as the driver sees it. These throw support::Error for bad input.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "aot/driver/source_program.hpp"
#include "aot/formats/input.hpp"

namespace aot::driver {

std::unique_ptr<SourceProgram> open_atlas(formats::Input input,
                                          const std::vector<std::string>& externs);
std::unique_ptr<SourceProgram> open_atto(formats::Input input);
std::unique_ptr<SourceProgram> open_svm(formats::Input input);

}  // namespace aot::driver
