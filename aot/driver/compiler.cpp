#include "aot/driver/compiler.hpp"

#include <fmt/core.h>

#include <algorithm>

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

void inspect(const ir::Module& module, std::string_view stage, const CompileOptions& options,
             Stopwatch& stopwatch) {
  const auto names_stage = [&](std::string_view name) {
    return name == stage || name == kEveryStage;
  };
  if (std::ranges::any_of(options.print_after, names_stage)) {
    fmt::print(stderr, "; after {}\n{}\n", stage, ir::print(module));
  }
  if (!options.check_ir) return;
  try {
    stopwatch.time("check-ir", [&] { ir::check(module); });
  } catch (const std::logic_error& fault) {
    throw std::logic_error(fmt::format("after {}: {}", stage, fault.what()));
  }
}

std::string describe(const ir::Location& location, const ir::Module& module,
                     const SourceProgram& source) {
  const std::string place = location.line != 0
                                ? fmt::format("line {}", location.line)
                                : fmt::format("instruction {}", location.instruction);
  return support::printable(fmt::format("{}, {}: {}",
                                        module.source_functions[location.function].name, place,
                                        source.describe_instruction(location.instruction)));
}

x64::Options backend_options(const ir::Module& module, const SourceProgram& source, Form form,
                             const CompileOptions& options) {
  x64::Options backend{heap_interface(), options.check_ir};
  if (form == Form::Assembly) {
    backend.describe_location = [&](ir::LocationId location) {
      return location ? describe(module.locations[location], module, source) : "";
    };
  }
  return backend;
}

}  // namespace

std::string compile(SourceProgram& source, Form form, const CompileOptions& options,
                    Stopwatch& stopwatch) {
  if (form == Form::Listing) return source.to_listing();
  if (form == Form::Binary) return source.to_binary();

  ir::Module module;
  const auto run_pass = [&](std::string_view name, const std::function<void()>& pass) {
    stopwatch.time(name, pass);
    inspect(module, name, options, stopwatch);
  };
  run_pass(kTranslateStage, [&] { module = source.to_ir(); });
  opt::run_pipeline(module, options.level, run_pass);
  if (form == Form::Ir) return ir::print(module, {.locations = options.debug_info});
  if (form == Form::Dot) return ir::print_dot(module);
  if (form == Form::Explanation) return explain(source, module);

  object::MachineCode code;
  stopwatch.time("generate-code", [&] {
    code = x64::generate_code(module, backend_options(module, source, form, options));
  });
  if (form == Form::Assembly) return std::move(code.assembly);

  std::string object_file;
  stopwatch.time("write-object", [&] {
    add_program_info(module, code, {options.check_heap, options.debug_info});
    module.source_name = support::path_in(options.source_folder, module.source_name);
    object_file =
        object::write_object(module, code, {options.debug_info, std::string(name_and_version())});
  });
  return object_file;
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
