// Strings and their characters.

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {

// A string of at least four characters. A literal alone is a table that the compiler can read.
void FunctionWriter::padded_string() {
  emit({random_.pick({"push str : \"wxyz\"", "push str : \"ñ,€z\""})});
  if (random_.percent(50)) return;
  operand(world_.basic(Kind::String));
  emit({"SWAP", "add.str"});
}

bool FunctionWriter::by_text(const Type& type) {
  const Type& string = world_.basic(Kind::String);
  const Type& chars = world_.array_of(world_.basic(Kind::Char));
  if (type.kind == Kind::Int64 && random_.percent(25)) {
    padded_string();
    emit({"extern str_len"});
  } else if (type.kind == Kind::Char) {
    bounded(Kind::UInt64, plants_fault() ? 9 : 4);
    padded_string();
    emit({"STRING_LOAD"});
  } else if (&type == &chars) {
    padded_string();
    emit({"extern to_chars"});
  } else if (&type == &world_.array_of(string)) {
    operand(string);
    emit({random_.pick({"push str : \",\"", "push str : \" \"", "push str : \"\""}),
          "extern split"});
  } else if (&type != &string) {
    return false;
  } else if (random_.percent(30)) {
    operand(chars);
    emit({"extern from_chars"});
  } else {
    // One operand is a constant, lest a loop double the length on each trip.
    operand(string);
    const std::string constant = "push " + world_.literal(string);
    emit(random_.pick<Lines>(
        {{"CLONE_STRING"}, {constant, "add.str"}, {constant, "SWAP", "add.str"}}));
  }
  return true;
}

bool FunctionWriter::string_store() {
  const std::optional<Place> place = find_place(Use::Read, world_.basic(Kind::String));
  if (!place) return false;
  const std::string too_short = world_.new_label();
  const std::string index = small(Kind::UInt64, random_.below(3));
  const Lines string = container_of(*place);
  emit(Lines{index} + string);
  emit({"extern to_chars", "extern len", "UINT_LESS_THAN", "JMP_Z " + too_short});
  emit(Lines{index} + string);
  leaf(world_.basic(Kind::Char));
  emit({"STRING_STORE", too_short + ":"});
  return true;
}

}  // namespace fuzz
