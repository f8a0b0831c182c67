#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "codegen/object/machine_code.hpp"
#include "codegen/x64/emission/argument.hpp"
#include "codegen/x64/emission/relaxation.hpp"

namespace codegen::x64 {

// The constants and jump tables of a module, which follow its code.
class ConstantPool {
 public:
  // Eight bytes: some bits, or the address of data or of a label.
  struct Word {
    int64_t bits = 0;
    ir::DataId data{};
    Label label{};
  };

  // Sixteen aligned bytes that hold the bits, or the data's address, twice. `size` of them are
  // read.
  Argument constant(int64_t bits, ir::DataId data, uint8_t size);
  // The entry that the index picks from a new table.
  Argument jump_table(std::span<const Label> targets, Register index);

  std::span<const Word> words() const { return words_; }
  // Also points the code's references to the pool at it.
  void append_to(object::MachineCode& code, const Relaxation& relaxation) const;

 private:
  std::vector<Word> words_;
  std::map<std::pair<int64_t, ir::DataId>, size_t> constants_;  // The first word of each.
};

}  // namespace codegen::x64
