// atlas-vm: runs a module in the reference interpreter.

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options.hpp>
#include <csignal>
#include <iostream>

#include "aot/atlas/inference/field_counts.hpp"
#include "aot/atlas/listing/writer.hpp"
#include "aot/atto/reader.hpp"
#include "aot/formats/input.hpp"
#include "aot/interpreter/atlas/machine.hpp"
#include "aot/interpreter/atlas/printing.hpp"
#include "aot/interpreter/atto/machine.hpp"
#include "aot/interpreter/svm/machine.hpp"
#include "aot/support/diagnostics.hpp"

namespace {

namespace po = boost::program_options;
namespace vm = aot::interpreter;
using aot::formats::Format;
using aot::formats::Input;

constexpr std::string_view kProgram = "atlas-vm";
constexpr int kBadInput = 1;
constexpr int kBadUsage = 2;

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

po::options_description options_for(Request& request) {
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("library,l", po::value(&request.library_names)->value_name("NAME"), "load libNAME.so");
  add("library-path,L", po::value(&request.library_folders)->value_name("FOLDER"),
      "look here first for the libraries of -l");
  add("extern", po::value(&request.declarations)->value_name("DECL"),
      "declare a C function, as in 'triple(int64) -> int64'");
  add("trace", po::bool_switch(&request.trace),
      "write each instruction and its operands to stderr");
  add("help,h", po::bool_switch(&request.help), "show this help");
  add("version", po::bool_switch(&request.version), "show the version");
  return options;
}

Request parse_request(int argc, char** argv) {
  Request request;
  po::options_description options = options_for(request);
  options.add_options()("input", po::value(&request.input));
  options.add_options()("library-file", po::value(&request.library_files));
  po::positional_options_description positions;
  positions.add("input", 1).add("library-file", -1);
  const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  po::variables_map values;
  po::store(
      po::command_line_parser(argc, argv).options(options).positional(positions).style(style).run(),
      values);
  po::notify(values);
  if (request.input.empty() && !request.help && !request.version) throw po::error("no input file");
  return request;
}

void print_help() {
  Request unused;
  std::cout
      << "Usage: atlas-vm INPUT [LIBRARY.so ...] [options]\n\n"
         "Interprets Atlas77, Atto or SVM bytecode. INPUT is anything that atlas-aot takes.\n\n"
      << options_for(unused);
}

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
  if (!std::cerr) throw aot::support::Error("cannot write the trace");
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
  // Without these signals a write fails instead, and the failure is a trap.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  vm::Console console(stdin, stdout);
  const vm::Ending ending =
      run(aot::formats::read_input(request.input, request.declarations), request, console);
  if (ending.trap) std::cerr << vm::trap_line(*ending.trap);
  return ending.status;
}

int serve(const Request& request) {
  if (request.help) {
    print_help();
  } else if (request.version) {
    std::cout << kProgram << ' ' << ATLAS_VERSION << '\n';
  } else {
    return interpret(request);
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  using aot::support::Error;
  try {
    return serve(parse_request(argc, argv));
  } catch (const po::error& error) {
    report(Error(fmt::format("{}; see '{} --help'", error.what(), kProgram)), kProgram);
    return kBadUsage;
  } catch (const Error& error) {
    report(error, kProgram);
  } catch (const std::bad_alloc&) {
    report(Error("out of memory"), kProgram);
  } catch (const std::exception& error) {
    report(Error(fmt::format("internal error: {}", error.what())), kProgram);
  }
  return kBadInput;
}
