// Chooses the front end for an input.

#include "aot/driver/source_program.hpp"

#include "aot/driver/atlas_source.hpp"

namespace aot::driver {

std::unique_ptr<SourceProgram> load_source(const std::string& path,
                                           const std::vector<std::string>& externs) {
  return std::make_unique<AtlasSource>(atlas::load(path, externs));
}

std::unique_ptr<SourceProgram> load_source_bytes(const std::string& name, std::string bytes) {
  return std::make_unique<AtlasSource>(atlas::load_bytes(name, std::move(bytes)));
}

}  // namespace aot::driver
