// Three ways of filling `a = new [T; n]` are recognised:
//   a literal   a[0] = x;  a[1] = y;  ...          in the block that makes it
//   a row       for i below n:  a[i] = x;
//   a grid      for i below h, and j below w:  a[i * w + j] = x;     where n is h * w
// A loop may reach the array through the field, element or slot that it has been stored in.
//
// The array is made before the loop's header, and each step of the counter follows a store at the
// counter. So at the header all elements below the counter are written, and at the exit all are.
// It remains to show that none is read sooner.
#include "aot/atlas/inference/initialisation/filled_arrays.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>

#include "aot/atlas/inference/initialisation/counting_loops.hpp"

namespace aot::atlas {
namespace {

using ValuePair = std::pair<ValueId, ValueId>;

std::vector<ValuePair> in_either_order(const std::optional<ValuePair>& operands) {
  if (!operands) return {};
  return {*operands, {operands->second, operands->first}};
}

bool reads_only_length(const Use& array_use) {
  const Statement* user = array_use.statement;
  return user != nullptr && (user->action == Action::CheckIndex || user->calls(Builtin::Len));
}

bool stores_element(const Use& array_use) {
  const Statement* user = array_use.statement;
  return user != nullptr && user->performs(Operation::StoreElement) &&
         array_use.input == kContainerInput;
}

class FilledArrayFinder {
 public:
  FilledArrayFinder(const ProgramFacts& facts, const FunctionGraph& function)
      : facts_(facts),
        paths_(function),
        numbers_(facts, paths_),
        loops_(find_counting_loops(facts.uses, paths_, numbers_)) {}

  std::vector<ValueId> find() const {
    std::vector<ValueId> filled;
    for (const auto& [value, array] : fresh_arrays()) {
      if (is_literal(array) || is_filled_by_loop(array)) filled.push_back(value);
    }
    return filled;
  }

 private:
  struct FreshArray {
    ValueId value;
    ValueId length;  // A value number.
    Position made_at;
    std::map<ValueId, std::set<Position>> stores{};  // By the number of their index.
  };

  std::map<ValueId, FreshArray> fresh_arrays() const {
    std::map<ValueId, FreshArray> arrays;
    for (const BlockId block : paths_.dominators.preorder()) {
      Position position{block};
      for (const Statement& statement : paths_.function.blocks[block].statements) {
        const std::vector<ValueId>& in = statement.inputs;
        if (statement.performs(Operation::NewArray)) {
          arrays[statement.result] = {statement.result, numbers_[in[0]], position};
        } else if (statement.performs(Operation::StoreElement)) {
          const auto array = arrays.find(numbers_[in[kContainerInput]]);
          if (array != arrays.end()) {
            array->second.stores[numbers_[in[kIndexInput]]].insert(position);
          }
        }
        ++position.index;
      }
    }
    return arrays;
  }

  // Uses in other blocks come after all of those in the block that makes the array.
  bool is_literal(const FreshArray& array) const {
    const std::optional<uint64_t> length = numbers_.constant(array.length);
    if (!length) return false;
    std::set<uint64_t> written;
    for (const Use& use : facts_.uses.of_object(array.value)) {
      if (use.position.block != array.made_at.block || reads_only_length(use)) continue;
      if (!stores_element(use)) break;
      const std::optional<uint64_t> index = numbers_.constant(use.statement->inputs[kIndexInput]);
      if (index && *index < *length) written.insert(*index);
    }
    return written.size() == *length;
  }

  bool is_filled_by_loop(const FreshArray& array) const {
    for (const auto& [index, stores] : array.stores) {
      const CountingLoop* loop = row_loop(array, index, stores);
      if (loop == nullptr) loop = outer_grid_loop(array, index, stores);
      if (loop != nullptr && paths_.strictly_dominates(array.made_at.block, loop->header)) {
        return is_private_until(array, loop->exit) || is_shape_unread_until(array, loop->exit);
      }
    }
    return false;
  }

  // A length is never negative, so the test may be signed.
  const CountingLoop* row_loop(const FreshArray& array, ValueId index,
                               const std::set<Position>& stores) const {
    const CountingLoop* loop = loop_below(index, array.length);
    return loop != nullptr && always_passes(*loop, stores) ? loop : nullptr;
  }

  // If `height * width` wraps, the loops reach an index out of bounds, and so never end.
  const CountingLoop* outer_grid_loop(const FreshArray& array, ValueId index,
                                      const std::set<Position>& stores) const {
    const auto sizes = in_either_order(numbers_.operands(array.length, Operation::Multiply));
    for (const auto& [row_start, column] :
         in_either_order(numbers_.operands(index, Operation::Add))) {
      for (const auto& [row, stride] :
           in_either_order(numbers_.operands(row_start, Operation::Multiply))) {
        for (const auto& [height, width] : sizes) {
          const CountingLoop* rows = loop_below(row, height);
          const CountingLoop* columns = loop_below(column, width);
          if (stride == width && rows != nullptr && columns != nullptr) {
            return outer_loop_of_nest(*rows, *columns, stores);
          }
        }
      }
    }
    return nullptr;
  }

  // Signed loops may not run at all, although the product of their bounds is positive.
  const CountingLoop* outer_loop_of_nest(const CountingLoop& first, const CountingLoop& second,
                                         const std::set<Position>& stores) const {
    const bool first_is_outer = paths_.strictly_dominates(first.header, second.header);
    const CountingLoop& outer = first_is_outer ? first : second;
    const CountingLoop& inner = first_is_outer ? second : first;
    const bool covers_grid = !outer.is_signed && !inner.is_signed &&
                             paths_.strictly_dominates(outer.header, inner.header) &&
                             always_passes(inner, stores) && always_passes(outer, {{inner.exit}});
    return covers_grid ? &outer : nullptr;
  }

  // The loop whose counter takes every value below the limit, if there is one.
  const CountingLoop* loop_below(ValueId counter, ValueId limit) const {
    const auto found = loops_.find(counter);
    if (found == loops_.end()) return nullptr;
    const CountingLoop& loop = found->second;
    const bool reaches_limit =
        loop.is_inclusive ? numbers_.is_one_more(limit, loop.bound) : limit == loop.bound;
    return reaches_limit ? &loop : nullptr;
  }

  // Whether an iteration must pass one of these places before the count goes up.
  bool always_passes(const CountingLoop& loop, const std::set<Position>& places) const {
    const auto judge = [&](Position here, const Statement&) {
      if (places.contains(here)) return Verdict::Holds;
      return here.block == loop.header ? Verdict::Fails : Verdict::Undecided;
    };
    return paths_.none_fails(loop.latches, Direction::Backwards, judge);
  }

  // Before the exit the array is only measured and stored into, so nothing else can reach it.
  bool is_private_until(const FreshArray& array, BlockId exit) const {
    return std::ranges::all_of(facts_.uses.of_object(array.value), [&](const Use& use) {
      return reads_only_length(use) || stores_element(use) ||
             paths_.dominators.dominates(exit, use.position.block);
    });
  }

  // The array may be anywhere by then, so no array like it may be read. Nor may it be left behind
  // unfinished, by a return or by going round to make the next.
  bool is_shape_unread_until(const FreshArray& array, BlockId exit) const {
    const ShapeId element = facts_.flow.shape_of(array.value, Kind::Array);
    const auto judge = [&](Position here, const Statement& statement) {
      if (here.block == exit) return Verdict::Holds;
      const bool is_left = here == array.made_at || statement.performs(Operation::Return);
      return is_left || facts_.accesses.may_read(statement, element) ? Verdict::Fails
                                                                     : Verdict::Undecided;
    };
    return paths_.none_fails(array.made_at, Direction::Forwards, judge);
  }

  const ProgramFacts& facts_;
  const Paths paths_;
  const ValueNumbers numbers_;
  const std::unordered_map<ValueId, CountingLoop> loops_;
};

}  // namespace

std::vector<ValueId> find_filled_arrays(const ProgramFacts& facts, const FunctionGraph& function) {
  bool makes_array = false;
  function.for_each_statement(
      [&](const Statement& statement) { makes_array |= statement.performs(Operation::NewArray); });
  return makes_array ? FilledArrayFinder(facts, function).find() : std::vector<ValueId>();
}

}  // namespace aot::atlas
