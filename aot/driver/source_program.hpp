// What the driver needs of a front end.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "aot/support/remark.hpp"
#include "codegen/ir/module.hpp"

namespace aot::driver {

// What a program may do besides computing and printing.
struct Behaviour {
  bool reads_input = false;
  bool changes_files = false;
  bool varies_between_runs = false;  // It asks for the time or for random numbers.
  bool calls_foreign_code = false;
};

struct Language {
  std::string_view name;
  std::string_view binary_extension;  // Of what to_binary() gives.
};

struct ProgramFile {
  std::string_view extension;
  std::string bytes;
};

using Remarks = std::vector<support::Remark>;

// A program that has been read and verified.
class SourceProgram {
 public:
  virtual ~SourceProgram() = default;

  virtual Language language() const = 0;
  // The paths that were read, the main one first.
  virtual const std::vector<std::string>& files() const = 0;
  virtual Behaviour behaviour() const = 0;

  // Each is the contents of one file that loads as the same program, but for Atto's listing,
  // which is only for reading.
  virtual std::string to_listing() const = 0;
  virtual std::string to_binary() const = 0;
  // A file from which atlas-vm gets this program, with the same places in its traps.
  virtual ProgramFile for_interpreter() const { return {language().binary_extension, to_binary()}; }

  // The module defines what runtime-lib/abi.hpp asks of compiled code, but for atlas_program_info.
  // If `tags` is given, it gets a remark on each value whose kind is tested at run time.
  virtual codegen::ir::Module to_ir(Remarks* tags) = 0;
  // One line of text for an ir::Location's instruction.
  virtual std::string describe_instruction(uint32_t index) const = 0;
};

// Both throw support::Error for bad input. `externs` are declarations of foreign functions.
std::unique_ptr<SourceProgram> load_source(const std::string& path,
                                           const std::vector<std::string>& externs = {});
std::unique_ptr<SourceProgram> load_source_bytes(const std::string& name, std::string bytes);

}  // namespace aot::driver
