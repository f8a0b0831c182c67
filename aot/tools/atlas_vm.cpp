// atlas-vm: runs a module in the reference interpreter.

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "aot/atlas/inference/field_counts.hpp"
#include "aot/atlas/listing/writer.hpp"
#include "aot/atto/reader.hpp"
#include "aot/formats/input.hpp"
#include "aot/interpreter/atlas/machine.hpp"
#include "aot/interpreter/atlas/printing.hpp"
#include "aot/interpreter/atto/machine.hpp"
#include "aot/interpreter/svm/machine.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"
#include "aot/support/options.hpp"
#include "aot/support/tool.hpp"

namespace {

namespace support = aot::support;
namespace vm = aot::interpreter;
using aot::formats::Format;
using aot::formats::Input;

struct Request {
  std::string input;
  std::vector<std::string> library_files;
  std::vector<std::string> library_names;
  std::vector<std::string> library_folders;
  std::vector<std::string> declarations;
  bool trace = false;
  bool help = false;
  bool version = false;
};

std::vector<support::Option> option_table(Request& request) {
  using support::appends_to, support::kFlag, support::turns_on;
  return {
      {"library,l", "NAME", "load libNAME.so", appends_to(request.library_names)},
      {"library-path,L", "FOLDER", "look in FOLDER first for the libraries of -l",
       appends_to(request.library_folders)},
      {"extern", "DECL", "declare a C function: 'triple(int64) -> int64'",
       appends_to(request.declarations)},
      {"trace", kFlag, "write each instruction and its operands to stderr",
       turns_on(request.trace)},
      {"help,h", kFlag, "print this text", turns_on(request.help)},
      {"version", kFlag, "print the version", turns_on(request.version)},
  };
}

constexpr const char* kUsage =
    "Usage: atlas-vm INPUT [LIBRARY.so ...] [options]\n\n"
    "Interprets Atlas77, Atto or SVM bytecode. INPUT is anything that atlas-aot takes.\n\n";

// As for a linker, a library may depend on those named after it.
vm::Libraries load_libraries(const Request& request) {
  vm::Libraries libraries;
  const auto& names = request.library_names;
  const auto& files = request.library_files;
  std::for_each(names.rbegin(), names.rend(),
                [&](const auto& name) { libraries.add_named(name, request.library_folders); });
  std::for_each(files.rbegin(), files.rend(), [&](const auto& file) { libraries.add_file(file); });
  return libraries;
}

void write_trace(std::string_view line, vm::Console& console) {
  console.flush();
  std::cerr << vm::escaped_for_line(line) + '\n';
  if (!std::cerr) throw support::Error("cannot write the trace");
}

vm::atlas::Observer tracer(const aot::atlas::Module& module, vm::Console& console) {
  return [&](const auto& function, const auto& step, vm::atlas::Operands operands) {
    std::string line = fmt::format("{}: {}", vm::atlas::place_of(function, step),
                                   aot::atlas::step_text(module, step));
    for (const auto& operand : operands) line += "  | " + vm::atlas::summary(operand);
    write_trace(line, console);
  };
}

vm::Ending run_atlas(Input input, const Request& request, vm::Console& console) {
  auto loaded = aot::formats::load_atlas(std::move(input), request.declarations);
  aot::atlas::infer_field_counts(loaded.program);
  vm::atlas::RunOptions options{.libraries = load_libraries(request)};
  if (request.trace) options.observer = tracer(loaded.module, console);
  return vm::atlas::run(loaded.program, console, options);
}

vm::Ending run_atto(const Input& input, const Request& request, vm::Console& console) {
  const aot::atto::Program program = aot::atto::read_ato(input.name, input.bytes);
  const vm::atto::Observer trace = [&](const vm::atto::State& state) {
    write_trace(vm::atto::trace_line(program, state), console);
  };
  return vm::atto::run(program, console, request.trace ? trace : nullptr);
}

vm::Ending run_svm(const Input& input, const Request& request, vm::Console& console) {
  const aot::svm::Program program = aot::formats::load_svm(input);
  const vm::svm::Observer trace = [&](const vm::svm::State& state) {
    write_trace(vm::svm::trace_line(program, state), console);
  };
  return vm::svm::run(program, console, request.trace ? trace : nullptr);
}

vm::Ending run(Input input, const Request& request, vm::Console& console) {
  switch (input.format) {
    case Format::Atlas77: return run_atlas(std::move(input), request, console);
    case Format::Atto: return run_atto(input, request, console);
    case Format::SvmText:
    case Format::SvmBinary: return run_svm(input, request, console);
  }
  throw std::logic_error("a format has no interpreter");
}

int interpret(const Request& request) {
  std::signal(SIGPIPE, SIG_IGN);  // The write fails instead, and the failure is a trap.
  vm::Console console(stdin, stdout);
  const vm::Ending ending =
      run(aot::formats::read_input(request.input, request.declarations), request, console);
  if (ending.trap) std::cerr << vm::trap_line(*ending.trap);
  return ending.status;
}

int run_command_line(const std::vector<std::string>& arguments) {
  Request request;
  const std::vector<support::Option> table = option_table(request);
  const std::vector<std::string> files = support::apply_options(table, arguments);
  if (request.help || request.version) {
    support::write_file(support::kStandardStream, request.help
                                                      ? kUsage + support::options_help(table)
                                                      : "atlas-vm " ATLAS_VERSION "\n");
    return EXIT_SUCCESS;
  }
  if (files.empty()) throw support::UsageError("no input file");
  request.input = files.front();
  request.library_files.assign(files.begin() + 1, files.end());
  return interpret(request);
}

}  // namespace

int main(int argc, char** argv) {
  return support::run_tool("atlas-vm", [&] { return run_command_line({argv + 1, argv + argc}); });
}
