// The stack as instructions see it, with the checks that may trap.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "aot/svm/translation/stack_cache.hpp"

namespace aot::svm {

// Its state at one point of the code. Each side of a branch continues with a copy.
//
// sp is a value like any other, so the optimiser folds its checks wherever the depth is constant.
// Where it is not, a check is made only for a depth that no earlier one covers.
class Stack {
 public:
  static Stack at_start(Emitter& out);
  // At the start of a block whose parameters are the slots of the shape.
  static Stack at_join(Emitter& out, const Shape& shape);

  Shape shape() const { return cache_.shape(); }
  // The arguments for such a block.
  std::vector<ir::Value> leave_for_join(const Shape& shape);

  // To and from memory, with the rest of the machine's state.
  void save_state();
  static Stack load_state(Emitter& out);

  ir::Value sp() const { return cache_.sp(); }
  void push(ir::Value value, Type type);
  void push_constant(std::string_view bytes);
  // These give a float, or else the bits of the scalar, zero-extended.
  ir::Value pop(Type type);
  ir::Value peek(Type type);

  // For EXT 0. These pop only if constants tell what there is, and that popping it cannot trap.
  std::optional<Type> pop_known_scalar_type();
  std::optional<std::string_view> pop_known_str_and_type();

  void move_sp(int64_t offset);
  // These call a function whose first arguments are the stack. That of the second gives an Extent.
  std::vector<ir::Value> call_runtime(const rt::Function& callee,
                                      const std::vector<ir::Value>& more_arguments);
  void update_in_runtime(const rt::Function& callee,
                         const std::vector<ir::Value>& more_arguments = {});

 private:
  Stack(Emitter& out, ir::Value sp, ir::Value above);

  std::optional<Type> known_type() const;
  void before_push(size_t size);
  void before_pop(uint32_t size);
  void require_within_buffer();
  bool nothing_is_above() const;
  ir::Value above();

  Emitter* out_;
  StackCache cache_;
  // What is known of cache_.base().
  int64_t least_base_ = 0;
  int64_t greatest_base_ = INT64_MAX;

  // The count of bytes that MSP has left above sp, before `pushed_` more bytes overwrote them.
  ir::Value above_;
  int64_t pushed_ = 0;
  bool above_may_be_negative_ = false;
};

}  // namespace aot::svm
