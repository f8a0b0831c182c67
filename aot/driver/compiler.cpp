// translate -> optimise -> generate code -> write the object. Each stage is timed, and the IR can
// be printed and checked after the translation and after each pass.

#include "aot/driver/compiler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "aot/driver/explanation.hpp"
#include "aot/driver/runtime_interface.hpp"
#include "aot/support/files.hpp"
#include "aot/support/unicode.hpp"
#include "codegen/ir/checker.hpp"
#include "codegen/ir/printer.hpp"
#include "codegen/object/object_writer.hpp"
#include "codegen/x64/backend.hpp"

namespace aot::driver {
namespace {

using namespace codegen;

constexpr std::string_view kTranslateStage = "translate";
constexpr std::string_view kEveryStage = "all";

// For the comments of --emit=asm.
std::string describe_location(const ir::Location& location, const ir::Module& module,
                              const SourceProgram& source) {
  const std::string place = location.line != 0
                                ? fmt::format("line {}", location.line)
                                : fmt::format("instruction {}", location.instruction);
  return support::printable(fmt::format("{}, {}: {}",
                                        module.source_functions[location.function].name, place,
                                        source.describe_instruction(location.instruction)));
}

}  // namespace

std::string Compilation::explanation() {
  const ir::Module& module = optimised_ir();
  return explain(tag_remarks_, module);
}

std::string Compilation::emit(Form form) {
  switch (form) {
    case Form::Listing: return source_.to_listing();
    case Form::Binary: return source_.to_binary();
    case Form::Ir: return ir::print(optimised_ir(), {.locations = options_.debug_info});
    case Form::Dot: return ir::print_dot(optimised_ir());
    case Form::Assembly: return generate_code(/*with_assembly=*/true).assembly;
    case Form::Object: return write_object(generate_code(/*with_assembly=*/false));
  }
  throw std::logic_error("an unknown form of output");
}

const ir::Module& Compilation::optimised_ir() {
  if (module_) return *module_;
  const auto run_stage = [&](std::string_view name, const std::function<void()>& stage) {
    stopwatch_.time(name, stage);
    inspect_after(name);
  };
  run_stage(kTranslateStage,
            [&] { module_ = source_.to_ir(options_.explain ? &tag_remarks_ : nullptr); });
  opt::run_pipeline(*module_, options_.level, run_stage);
  return *module_;
}

void Compilation::inspect_after(std::string_view stage) {
  const auto names_stage = [&](std::string_view name) {
    return name == stage || name == kEveryStage;
  };
  if (std::ranges::any_of(options_.print_after, names_stage)) {
    fmt::print(stderr, "; after {}\n{}\n", stage, ir::print(*module_));
  }
  if (!options_.check_ir) return;
  try {
    stopwatch_.time("check-ir", [&] { ir::check(*module_); });
  } catch (const std::logic_error& fault) {
    throw std::logic_error(fmt::format("after {}: {}", stage, fault.what()));
  }
}

object::MachineCode Compilation::generate_code(bool with_assembly) {
  const ir::Module& module = optimised_ir();
  x64::Options backend{heap_interface(), options_.check_ir};
  if (with_assembly) {
    backend.describe_location = [&](ir::LocationId location) {
      return location ? describe_location(module.locations[location], module, source_) : "";
    };
  }
  object::MachineCode code;
  stopwatch_.time("generate-code", [&] { code = x64::generate_code(module, backend); });
  return code;
}

std::string Compilation::write_object(const object::MachineCode& code) {
  ir::Module& module = *module_;
  std::string file;
  stopwatch_.time("write-object", [&] {
    add_program_info(module, code, {options_.check_heap, options_.debug_info});
    module.source_name = support::path_in(options_.source_folder, module.source_name);
    file =
        object::write_object(module, code, {options_.debug_info, std::string(name_and_version())});
  });
  return file;
}

std::vector<std::string_view> printable_stages() {
  std::vector<std::string_view> stages = opt::pass_names();
  stages.insert(stages.begin(), kTranslateStage);
  stages.push_back(kEveryStage);
  return stages;
}

std::string_view name_and_version() {
  return "atlas-aot " ATLAS_VERSION;
}

}  // namespace aot::driver
