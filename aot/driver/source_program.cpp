// Chooses the front end for an input.

#include "aot/driver/source_program.hpp"

#include <stdexcept>
#include <utility>

#include "aot/driver/front_ends.hpp"

namespace aot::driver {
namespace {

std::unique_ptr<SourceProgram> open_front_end(formats::Input input,
                                              const std::vector<std::string>& externs) {
  switch (input.format) {
    case formats::Format::Atlas77: return open_atlas(std::move(input), externs);
    case formats::Format::Atto: return open_atto(std::move(input));
    case formats::Format::SvmText:
    case formats::Format::SvmBinary: return open_svm(std::move(input));
  }
  throw std::logic_error("a format has no front end");
}

}  // namespace

std::unique_ptr<SourceProgram> load_source(const std::string& path,
                                           const std::vector<std::string>& externs) {
  return open_front_end(formats::read_input(path, externs), externs);
}

std::unique_ptr<SourceProgram> load_source_bytes(const std::string& name, std::string bytes) {
  return open_front_end(formats::input_from_bytes(name, std::move(bytes)), {});
}

}  // namespace aot::driver
