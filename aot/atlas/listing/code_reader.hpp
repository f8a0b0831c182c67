#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "aot/atlas/listing/scanner.hpp"
#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"

namespace aot::atlas {

// Reads the labels and instructions of `section .text` into a module.
class CodeReader {
 public:
  CodeReader(Scanner& scanner, Module& module, ListingSpans& spans)
      : scanner_(scanner), module_(module), spans_(spans) {}

  void read_line();
  // Once every section is read: fills in the operands that are labels, and declares `main` and
  // each label that is called, where `section .functions` does not.
  void resolve_labels(support::Diagnostics& diagnostics);

 private:
  struct Definition {
    uint32_t position;
    std::string_view text;
  };
  struct Use {
    uint32_t instruction;
    std::string name;
    std::string_view text;
  };

  bool read_label();
  void read_instruction();
  Instruction read_mnemonic();
  int32_t read_operand(const OpcodeInfo& opcode);
  int32_t read_jump();
  int32_t read_label_use(std::vector<Use>& uses);
  // Gives the number of every function, by name.
  std::map<std::string, uint32_t> declare_functions();
  void report_unknown(const Use& use, support::Diagnostics& diagnostics) const;

  Scanner& scanner_;
  Module& module_;
  ListingSpans& spans_;
  std::map<std::string, Definition, std::less<>> definitions_;
  std::vector<Use> jumps_;
  std::vector<Use> calls_;
};

}  // namespace aot::atlas
