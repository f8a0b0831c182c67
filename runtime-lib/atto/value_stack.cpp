// The part of a stack that lies in memory.

#include <span>

#include "runtime-lib/atto/value.hpp"
#include "runtime-lib/core/output.hpp"

namespace runtime::atto {
namespace {

// Out of line, so that a push needs no frame.
[[gnu::noinline]] void drop_from_full_stack(uint64_t tag, uint64_t bits) {
  write_output("Stack full.\n");
  atto_release(tag, bits);
}

}  // namespace

void atto_push(Stack& stack, uint64_t tag, uint64_t bits) {
  if (stack.depth == kStackLimit) return drop_from_full_stack(tag, bits);
  stack.values[stack.depth++] = {tag, bits};
}

void atto_push_result(Stack& stack, uint64_t tag, uint64_t bits) {
  if (tag != kNull) atto_push(stack, tag, bits);
}

Value atto_pop(Stack& stack) {
  return stack.values[--stack.depth];
}

void atto_clear(Stack& stack) {
  while (stack.depth != 0) {
    const Value value = atto_pop(stack);
    atto_release(value.tag, value.bits);
  }
}

uint64_t atto_pass_arguments(Stack& from, Stack& to, uint64_t count_tag, uint64_t count_bits) {
  if (!is_number({count_tag, count_bits})) {
    atto_release(count_tag, count_bits);
    return 0;
  }
  int64_t count = integer_of({count_tag, count_bits});
  if (count > static_cast<int64_t>(from.depth)) return 0;
  for (; count > 0; --count) {
    const Value argument = atto_pop(from);
    atto_push(to, argument.tag, argument.bits);
  }
  return 1;
}

void atto_finish(uint64_t variables, uint64_t variable_count, uint64_t stacks,
                 uint64_t stack_count) {
  for (const Value value : std::span(object_at<Value>(variables), variable_count)) {
    atto_release(value.tag, value.bits);
  }
  for (Stack& stack : std::span(object_at<Stack>(stacks), stack_count)) atto_clear(stack);
}

}  // namespace runtime::atto
