// Instructions go into a draft, in which each jump, call and padding takes one byte. Everything
// that is recorded about the code has offsets in the draft, until Relaxation gives the final ones.
#include "codegen/x64/emission/encoder.hpp"

#include <stdexcept>
#include <string>
#include <utility>

namespace codegen::x64 {
namespace {

using object::CodeRelocation;

// By Register.
constexpr uint8_t kDwarfNumbers[] = {0, 2, 1, 3, 7, 6, 4, 5, 8, 9, 10, 11, 12, 13, 14, 15};

// The first labels are those of the functions.
Label entry_of(ir::FunctionId function) {
  return Label(function.index());
}

// Of several rows at one offset, the last holds.
template <typename Row>
void move_rows(std::vector<Row>& rows, const Relaxation& relaxation) {
  std::vector<Row> moved;
  for (Row& row : rows) {
    row.offset = relaxation.final_offset(row.offset);
    if (!moved.empty() && moved.back().offset == row.offset) moved.pop_back();
    moved.push_back(std::move(row));
  }
  rows = std::move(moved);
}

}  // namespace

Encoder::Encoder(const ir::Module& module, const DescribeLocation& describe_location)
    : module_(module), labels_(module.functions.size()) {
  if (describe_location) listing_.emplace(module, describe_location);
}

void Encoder::begin_function(ir::FunctionId function, uint32_t home_depth) {
  add_flexible({offset(), Flexible::Kind::FunctionPadding});
  labels_[entry_of(function)] = offset();
  code_.functions.push_back({function, offset(), 0, {{offset(), kWordSize}}, home_depth});
  location_ = module_.functions[function].location;
  code_.locations.push_back({offset(), location_});
  if (listing_) listing_->begin_function(module_.functions[function].name);
}

void Encoder::end_function() {
  object::FunctionCode& function = code_.functions.back();
  function.size = offset() - function.offset;
  std::erase_if(function.frame_states, [&](const auto& state) { return state.offset == offset(); });
  if (listing_) listing_->end_function();
}

void Encoder::set_location(ir::LocationId location) {
  if (!location || location == location_) return;
  location_ = location;
  code_.locations.push_back({offset(), location});
  if (listing_) listing_->location(location);
}

void Encoder::set_frame(uint32_t size, std::span<const Register> saved) {
  std::vector<object::FrameState>& states = code_.functions.back().frame_states;
  if (states.back().frame_size == size && states.back().saved.size() == saved.size()) return;
  object::FrameState& state = states.emplace_back(object::FrameState{offset(), size});
  uint32_t depth = kWordSize;
  for (const Register reg : saved) {
    state.saved.push_back({kDwarfNumbers[number(reg)], depth += kWordSize});
  }
}

void Encoder::bind(Label label) {
  labels_[label] = offset();
  if (listing_) listing_->label(label);
}

void Encoder::add_flexible(Flexible part) {
  flexible_.push_back(part);
  draft_.append({0});
}

void Encoder::begin_inner_loop() {
  loop_end_ = new_label();
  add_flexible({offset(), Flexible::Kind::LoopPadding, loop_end_});
  if (listing_) listing_->comment("inner loop");
}

void Encoder::end_inner_loop() {
  labels_[loop_end_] = offset();
}

void Encoder::emit(Mnemonic mnemonic, std::initializer_list<Argument> arguments) {
  draft_.encode(mnemonic, arguments);
  for (const Argument& argument : arguments) {
    if (!argument.symbol) continue;
    code_.relocations.push_back({draft_.clear_field(argument), CodeRelocation::Kind::Absolute32,
                                 argument.value, argument.symbol.data,
                                 std::string(argument.symbol.name)});
  }
  if (listing_) listing_->instruction(mnemonic, arguments);
}

void Encoder::jump(Label target) {
  add_flexible({offset(), Flexible::Kind::Jump, target});
  if (listing_) listing_->jump(target);
}

void Encoder::jump_if(Flag flag, Label target) {
  if (flag == Flag::FloatEqual) {
    const Label unordered = new_label();
    jump_if(Flag::Parity, unordered);
    jump_if(Flag::Equal, target);
    bind(unordered);
  } else if (flag == Flag::FloatNotEqual) {
    jump_if(Flag::NotEqual, target);
    jump_if(Flag::Parity, target);
  } else {
    add_flexible({offset(), Flexible::Kind::ConditionalJump, target, flag});
    if (listing_) listing_->jump_if(flag, target);
  }
}

void Encoder::call(ir::FunctionId callee) {
  const ir::Function& function = module_.functions[callee];
  if (function.linkage == ir::Linkage::External) return call(function.name);
  if (!function.has_body()) throw std::logic_error("call of deleted function " + function.name);
  add_flexible({offset(), Flexible::Kind::Call, entry_of(callee)});
  add_call_site();
  if (listing_) listing_->call(function.name);
}

void Encoder::call(std::string_view symbol) {
  draft_.append({kCallOpcode, 0, 0, 0, 0});
  code_.relocations.push_back({offset() - kFieldSize, CodeRelocation::Kind::Call,
                               -int64_t{kFieldSize}, ir::DataId(), std::string(symbol)});
  add_call_site();
  if (listing_) listing_->call(symbol);
}

void Encoder::add_call_site() {
  const uint32_t frame_size = code_.functions.back().frame_states.back().frame_size;
  code_.call_sites.push_back({offset(), location_, frame_size});
}

object::MachineCode Encoder::finish() && {
  const Relaxation relaxation(flexible_, labels_);
  code_.bytes = relaxation.expand(draft_.bytes());
  move_rows(code_.relocations, relaxation);
  move_rows(code_.locations, relaxation);
  for (object::CallSite& site : code_.call_sites) {
    site.return_offset = relaxation.final_offset(site.return_offset);
  }
  for (object::FunctionCode& function : code_.functions) {
    const uint32_t end = relaxation.final_offset(function.offset + function.size);
    function.offset = relaxation.final_offset(function.offset);
    function.size = end - function.offset;
    move_rows(function.frame_states, relaxation);
  }
  pool_.append_to(code_, relaxation);
  if (listing_) code_.assembly = std::move(*listing_).finish(pool_);
  return std::move(code_);
}

}  // namespace codegen::x64
