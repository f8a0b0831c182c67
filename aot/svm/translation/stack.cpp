// Adds to the cache the checks of sp, and the count of the bytes that MSP has left above it.

#include "aot/svm/translation/stack.hpp"

#include <utility>

#include "aot/support/unicode.hpp"

namespace aot::svm {
namespace {

Slot slot_of(Type type) {
  if (!is_float(type)) return {size_of(type), ir::Type::Int};
  return {size_of(type), type == Type::F32 ? ir::Type::F32 : ir::Type::F64};
}

}  // namespace

// kSpVariable and kAboveVariable always hold cache_.base() and above_.
Stack::Stack(Emitter& out, ir::Value sp, ir::Value above)
    : out_(&out), cache_(out, sp), above_(out.context().moves_sp ? above : out.integer(0)) {}

Stack Stack::at_start(Emitter& out) {
  Stack stack(out, out.integer(0), out.integer(0));
  stack.greatest_base_ = 0;
  return stack;
}

Stack Stack::at_join(Emitter& out, const Shape& shape) {
  const ir::Value sp = out.read(kSpVariable);
  Stack stack(out, sp, out.context().moves_sp ? out.read(kAboveVariable) : ir::Value());
  stack.cache_.adopt(shape, out.function()[out.block()].parameters);
  stack.above_may_be_negative_ = out.context().raises_sp;
  return stack;
}

std::vector<ir::Value> Stack::leave_for_join(const Shape& shape) {
  if (cache_.offset() != 0) out_->set(kSpVariable, sp());
  above();  // Brings its variable up to date.
  return cache_.release_as(shape);
}

void Stack::save_state() {
  leave_for_join({});
  out_->save_state();
}

Stack Stack::load_state(Emitter& out) {
  out.load_state();
  return at_join(out, {});
}

void Stack::push(ir::Value value, Type type) {
  before_push(size_of(type));
  cache_.put(value, size_of(type));
}

void Stack::push_constant(std::string_view bytes) {
  before_push(bytes.size());
  cache_.put_constant(bytes);
}

ir::Value Stack::pop(Type type) {
  before_pop(size_of(type));
  return cache_.take(slot_of(type));
}

ir::Value Stack::peek(Type type) {
  const ir::Value value = pop(type);
  cache_.put(value, size_of(type));
  return value;
}

std::optional<Type> Stack::known_type() const {
  const std::string_view top = cache_.constant_top();
  if (top.empty() || !nothing_is_above() || !abi::is_type_code(top.back())) return {};
  return static_cast<Type>(top.back());
}

std::optional<Type> Stack::pop_known_scalar_type() {
  const std::optional<Type> type = known_type();
  if (!type || !is_scalar(*type)) return {};
  cache_.drop_constant(1);
  return type;
}

std::optional<std::string_view> Stack::pop_known_str_and_type() {
  if (known_type() != Type::Str) return {};
  StackCache rest = cache_;
  rest.drop_constant(1);
  const size_t zero = rest.constant_top().rfind('\0');
  if (zero == std::string_view::npos) return {};
  const std::string_view text = rest.constant_top().substr(zero + 1);
  if (support::find_invalid_utf8(text) != std::string_view::npos) return {};
  rest.drop_constant(1 + text.size());
  cache_ = std::move(rest);
  return text;
}

void Stack::move_sp(int64_t offset) {
  update_in_runtime(rt::kMoveSp, {out_->integer(offset)});
  above_may_be_negative_ = out_->context().raises_sp;
}

std::vector<ir::Value> Stack::call_runtime(const rt::Function& callee,
                                           const std::vector<ir::Value>& more_arguments) {
  cache_.spill();
  std::vector<ir::Value> arguments{out_->stack_pointer(out_->integer(0), 0), sp(), above()};
  arguments.insert(arguments.end(), more_arguments.begin(), more_arguments.end());
  return out_->call_runtime(callee, std::move(arguments));
}

void Stack::update_in_runtime(const rt::Function& callee,
                              const std::vector<ir::Value>& more_arguments) {
  const std::vector<ir::Value> extent = call_runtime(callee, more_arguments);
  *this = Stack(*out_, extent[0], extent[1]);
  out_->set(kSpVariable, cache_.base());
  out_->set(kAboveVariable, above_);
}

void Stack::before_push(size_t size) {
  require_within_buffer();
  pushed_ += static_cast<int64_t>(size);
  const int64_t greatest = abi::kStackLimit - 1 - cache_.offset();
  if (greatest >= greatest_base_) return;
  out_->require(out_->compare(ir::Condition::LessOrEqual, cache_.base(), greatest),
                Fault::StackFull);
  greatest_base_ = greatest;
}

void Stack::before_pop(uint32_t size) {
  require_within_buffer();
  const int64_t least = size - cache_.offset();
  if (least <= least_base_) return;
  out_->require(out_->compare(ir::Condition::GreaterOrEqual, cache_.base(), least),
                Fault::StackEmpty);
  least_base_ = least;
}

void Stack::require_within_buffer() {
  if (!std::exchange(above_may_be_negative_, false)) return;
  out_->require(out_->compare(ir::Condition::GreaterOrEqual, above_, 0), Fault::PastTheEnd);
}

bool Stack::nothing_is_above() const {
  return out_->function().constant_bits(above_) == 0;
}

ir::Value Stack::above() {
  const int64_t pushed = std::exchange(pushed_, 0);
  if (pushed == 0 || nothing_is_above()) return above_;
  const ir::Value some_remain = out_->compare(ir::Condition::Greater, above_, pushed);
  const ir::Value rest = out_->binary(ir::Opcode::Sub, above_, pushed);
  above_ = out_->select(some_remain, rest, out_->integer(0));
  out_->set(kAboveVariable, above_);
  return above_;
}

}  // namespace aot::svm
