// One common entry describes a function's first instruction. Each function's entry then holds the
// differences between its successive frame states.

#include "codegen/object/unwind_table.hpp"

#include <algorithm>

#include "codegen/object/dwarf.hpp"

namespace codegen::object {
namespace {

constexpr uint8_t kStackSlot = 8;

void write_common_entry(ByteBuffer& out) {
  const size_t start = out.begin_length();
  out.u32(0);      // Marks a common entry.
  out.u8(1);       // Version.
  out.name("zR");  // The augmentation data gives the encoding of addresses.
  out.uleb(1);     // The unit of code offsets.
  out.sleb(-kStackSlot);
  out.u8(dwarf::kReturnAddress);
  out.uleb(sizeof dwarf::kEncodingRelative32);
  out.u8(dwarf::kEncodingRelative32);

  out.u8(dwarf::kFrameDefineAddress);
  out.uleb(dwarf::kStackPointer);
  out.uleb(kStackSlot);
  out.u8(dwarf::kFrameSaved | dwarf::kReturnAddress);
  out.uleb(1);  // One slot below the frame address.
  out.align(dwarf::kAddressSize);
  out.end_length(start);
}

void write_advance(ByteBuffer& out, uint32_t distance) {
  if (distance < dwarf::kFrameAdvance) {
    out.u8(dwarf::kFrameAdvance | distance);
  } else if (distance <= UINT8_MAX) {
    out.u8(dwarf::kFrameAdvance1);
    out.u8(distance);
  } else if (distance <= UINT16_MAX) {
    out.u8(dwarf::kFrameAdvance2);
    out.u16(distance);
  } else {
    out.u8(dwarf::kFrameAdvance4);
    out.u32(distance);
  }
}

void write_transition(ByteBuffer& out, const FrameState& from, const FrameState& to) {
  if (to.offset != from.offset) write_advance(out, to.offset - from.offset);
  if (to.frame_size != from.frame_size) {
    out.u8(dwarf::kFrameDefineOffset);
    out.uleb(to.frame_size);
  }
  for (const FrameState::SavedRegister& saved : from.saved) {
    if (std::ranges::count(to.saved, saved) != 0) continue;
    out.u8(dwarf::kFrameRestored | saved.dwarf_number);
  }
  for (const FrameState::SavedRegister& saved : to.saved) {
    if (std::ranges::count(from.saved, saved) != 0) continue;
    out.u8(dwarf::kFrameSaved | saved.dwarf_number);
    out.uleb(saved.depth / kStackSlot);
  }
}

void write_function_entry(Section& section, const FunctionCode& function, Address text) {
  ByteBuffer& out = section.contents;
  const size_t start = out.begin_length();
  out.u32(start);  // The distance back to the common entry.
  section.append_address(R_X86_64_PC32, text + function.offset);
  out.u32(function.size);
  out.uleb(0);  // No augmentation data.

  const FrameState on_entry{function.offset, kStackSlot};
  const FrameState* previous = &on_entry;
  for (const FrameState& state : function.frame_states) {
    if (state.offset >= function.offset + function.size) break;
    write_transition(out, *previous, state);
    previous = &state;
  }
  out.align(dwarf::kAddressSize);
  out.end_length(start);
}

}  // namespace

void add_unwind_table(ElfFile& file, const MachineCode& code, Address text) {
  Section& section = file.add_section(".eh_frame", SHT_PROGBITS, SHF_ALLOC, dwarf::kAddressSize);
  write_common_entry(section.contents);
  for (const FunctionCode& function : code.functions) write_function_entry(section, function, text);
}

}  // namespace codegen::object
