// From a verified program to an object file, in memory.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "aot/driver/source_program.hpp"
#include "aot/driver/stopwatch.hpp"
#include "codegen/ir/module.hpp"
#include "codegen/object/machine_code.hpp"
#include "codegen/opt/pipeline.hpp"

namespace aot::driver {

enum class Form : uint8_t { Listing, Binary, Ir, Dot, Assembly, Object };

struct CompileOptions {
  codegen::opt::Level level = codegen::opt::Level::O2;
  bool debug_info = false;
  std::string source_folder{};  // Where the debug information says that the listing is.
  bool check_heap = false;
  bool explain = false;
  bool check_ir = false;                   // After every pass; also proves register allocation.
  std::vector<std::string> print_after{};  // From printable_stages(). The IR goes to stderr.
};

// Takes a program through the stages, as far as the form that is asked for needs.
class Compilation {
 public:
  Compilation(SourceProgram& source, CompileOptions options, Stopwatch& stopwatch)
      : source_(source), options_(std::move(options)), stopwatch_(stopwatch) {}

  // What --explain prints. The options must have asked for it.
  std::string explanation();
  // This comes last, since it may use up the IR.
  std::string emit(Form form);

 private:
  // The program is translated and optimised once, when that is first needed.
  const codegen::ir::Module& optimised_ir();
  void inspect_after(std::string_view stage);
  codegen::object::MachineCode generate_code(bool with_assembly);
  std::string write_object(const codegen::object::MachineCode& code);

  SourceProgram& source_;
  CompileOptions options_;
  Stopwatch& stopwatch_;
  std::optional<codegen::ir::Module> module_;
  Remarks tag_remarks_;
};

// The passes, after `translate`, and `all`.
std::vector<std::string_view> printable_stages();

// `atlas-aot 1.2.3`
std::string_view name_and_version();

}  // namespace aot::driver
