// The line table is a program for DWARF's state machine, with one sequence for each function. Most
// rows fit in one "special" opcode, which advances the address and the line at once.

#include "codegen/object/line_table.hpp"

#include <array>
#include <string_view>
#include <vector>

#include "codegen/object/dwarf.hpp"
#include "codegen/object/source_map.hpp"

namespace codegen::object {
namespace {

// Of each standard opcode, from 1 up.
constexpr std::array<uint8_t, 12> kStandardOperandCounts = {0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1};
constexpr int kFirstSpecialOpcode = kStandardOperandCounts.size() + 1;
// A special opcode can change the line by kLineBase, or by up to kLineRange - 1 more.
constexpr int kLineBase = -3;
constexpr int kLineRange = 12;

void write_line_header(ByteBuffer& out, std::string_view source_name) {
  out.u16(dwarf::kVersion);
  const size_t start = out.begin_length();
  out.u8(1);  // The unit of code offsets.
  out.u8(1);  // Operations in an instruction.
  out.u8(1);  // Every row starts a statement.
  out.u8(kLineBase);
  out.u8(kLineRange);
  out.u8(kFirstSpecialOpcode);
  out.append(kStandardOperandCounts);
  out.u8(0);  // Ends the directories.
  out.name(source_name.empty() ? "-" : source_name);
  out.zeros(3);  // Its directory, time and size are unknown.
  out.u8(0);     // Ends the files.
  out.end_length(start);
}

void begin_extended(ByteBuffer& out, dwarf::ExtendedLineOpcode opcode, size_t operand_size) {
  out.u8(dwarf::kLineExtended);
  out.uleb(1 + operand_size);
  out.u8(opcode);
}

void write_row(ByteBuffer& out, int64_t bytes, int64_t lines) {
  const int64_t special = kFirstSpecialOpcode + (lines - kLineBase) + kLineRange * bytes;
  if (lines >= kLineBase && lines < kLineBase + kLineRange && special <= UINT8_MAX) {
    out.u8(special);
    return;
  }
  out.u8(dwarf::kLineAdvancePc);
  out.uleb(bytes);
  out.u8(dwarf::kLineAdvanceLine);
  out.sleb(lines);
  out.u8(dwarf::kLineCopy);
}

// A breakpoint on a function goes where its prologue ends. Only the first instruction is sure to
// run exactly once in each call, and the unwind table is right there too. But watched variables
// have no values until the code of the first row has published them.
void write_sequence(Section& section, const FunctionCode& function,
                    const std::vector<LocationRow>& rows, const ir::Module& module, Address text) {
  ByteBuffer& out = section.contents;
  begin_extended(out, dwarf::kLineSetAddress, dwarf::kAddressSize);
  section.append_address(R_X86_64_64, text + function.offset);

  const bool publishes = !module.functions[function.function].watched.empty() && rows.size() > 1;
  const LocationRow& body = rows[publishes ? 1 : 0];
  uint32_t offset = function.offset;
  int64_t line = 1;
  for (const LocationRow& row : rows) {
    if (&row == &body) out.u8(dwarf::kLineSetPrologueEnd);
    const int64_t next_line = module.locations[row.location].line;
    write_row(out, row.offset - offset, next_line - line);
    offset = row.offset;
    line = next_line;
  }
  out.u8(dwarf::kLineAdvancePc);
  out.uleb(function.offset + function.size - offset);
  begin_extended(out, dwarf::kLineEndSequence, 0);
}

}  // namespace

Address add_line_table(ElfFile& file, const ir::Module& module, const MachineCode& code,
                       Address text) {
  Section& section = file.add_section(".debug_line");
  const size_t start = section.contents.begin_length();
  write_line_header(section.contents, module.source_name);
  for (const FunctionCode& function : code.functions) {
    const std::vector<LocationRow> rows = rows_of(function, code, module);
    if (!rows.empty()) write_sequence(section, function, rows, module, text);
  }
  section.contents.end_length(start);
  return section.start;
}

}  // namespace codegen::object
