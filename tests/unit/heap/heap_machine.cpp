#include "tests/unit/heap/heap_machine.hpp"

#include <algorithm>
#include <cstddef>
#include <exception>
#include <map>
#include <set>
#include <stdexcept>

namespace codegen::testing {
namespace {

using ir::Opcode;
using ir::Value;
using Words = std::vector<int64_t>;

void expect(bool condition, const char* fault) {
  if (!condition) throw std::runtime_error(fault);
}

// A Ref is an object's number, counted from 1.
class Heap {
 public:
  struct Object {
    int64_t count = 1;
    std::map<int64_t, int64_t> numbers{};  // By offset.
    std::map<int64_t, int64_t> refs{};
    std::set<int64_t> touched{};
  };

  Object& operator[](int64_t ref) {
    expect(objects_.contains(ref), ref == 0 ? "use of null" : "use after free");
    return objects_[ref];
  }
  bool empty() const { return objects_.empty(); }

  int64_t allocate(int64_t header) {
    objects_[++last_ref_].numbers[0] = header;
    return last_ref_;
  }

  void release(int64_t ref) {
    if (ref == 0 || --(*this)[ref].count != 0) return;
    const Object dead = objects_.extract(ref).mapped();
    for (const auto& [offset, child] : dead.refs) release(child);
  }

  // The roots are the objects with more counts than cells account for.
  void collect_cycles() {
    std::map<int64_t, int64_t> held_by_cells;
    for (const auto& [ref, object] : objects_) {
      for (const auto& [offset, child] : object.refs) ++held_by_cells[child];
    }
    std::map<int64_t, int64_t> reached;
    for (const auto& [ref, object] : objects_) {
      expect(object.count >= held_by_cells[ref], "a cell has no count");
      if (object.count > held_by_cells[ref]) describe(ref, reached);
    }
    for (const auto& [ref, object] : objects_) {
      if (reached.contains(ref)) continue;
      for (const auto& [offset, child] : object.refs) {
        if (child != 0) --(*this)[child].count;
      }
    }
    std::erase_if(objects_, [&](const auto& entry) { return !reached.contains(entry.first); });
  }

  // A digest of what the Ref reaches, and of which objects there are the same.
  uint64_t describe(int64_t ref, std::map<int64_t, int64_t>& seen) {
    if (ref == 0) return 0;
    if (!seen.try_emplace(ref, seen.size() + 1).second) return seen[ref];
    uint64_t digest = 1;
    for (const auto& [offset, number] : (*this)[ref].numbers) digest += (offset + 1) * number;
    for (const auto& [offset, child] : (*this)[ref].refs) {
      if (child != 0) digest = digest * 1009 + offset * describe(child, seen);
    }
    return digest;
  }

 private:
  std::map<int64_t, Object> objects_;
  int64_t last_ref_ = 0;
};

class HeapMachine {
 public:
  HeapMachine(const ir::Module& module, Memory memory) : module_(module), memory_(memory) {}

  Output run() {
    try {
      call(module_.functions[ir::FunctionId(module_.functions.size() - 1)], {});
    } catch (const Exit&) {
      return output_;
    }
    if (memory_ == Memory::Counted) {
      heap_.collect_cycles();
      expect(heap_.empty(), "leak");
    }
    return output_;
  }

 private:
  struct Exit : std::exception {};
  struct Frame {
    const ir::Function& function;
    IdVector<Value, int64_t> values;
    Words results{};  // Of the last call.

    Words read(const std::vector<Value>& operands) const {
      Words words;
      for (const Value value : operands) {
        words.push_back(function.constant_bits(value).value_or(values[value]));
      }
      return words;
    }
  };

  Words call(const ir::Function& function, Words arguments) {
    if (!function.has_body()) return call_external(function, arguments);
    Frame frame{function, IdVector<Value, int64_t>(function.values.size())};
    for (const ir::BasicBlock* block = &function[ir::kEntryBlock];;) {
      for (size_t i = 0; i < arguments.size(); ++i) {
        frame.values[block->parameters[i]] = arguments[i];
      }
      for (const Value value : block->instructions) {
        frame.values[value] = execute(frame, function[value]);
      }
      const ir::Instruction& terminator = function[block->terminator()];
      Words operands = frame.read(terminator.operands);
      if (terminator.opcode == Opcode::Return) return operands;
      expect(!block->successors.empty(), "reached the unreachable");
      size_t way = operands.empty() ? 0 : operands[0];
      if (terminator.opcode == Opcode::Branch) way = way != 0 ? 0 : 1;
      const ir::Edge& edge = block->successors[std::min(way, block->successors.size() - 1)];
      arguments = frame.read(edge.arguments);
      block = &function[edge.target];
    }
  }

  Words call_external(const ir::Function& function, const Words& arguments) {
    for (size_t i = 0; i < arguments.size(); ++i) {
      std::map<int64_t, int64_t> seen;
      const bool is_ref = function.signature.parameters[i] == ir::Type::Ref;
      output_.push_back(is_ref ? heap_.describe(arguments[i], seen) : arguments[i]);
    }
    if (function.effects.never_returns) throw Exit();
    return {};
  }

  int64_t execute(Frame& frame, const ir::Instruction& instruction) {
    const Words in = frame.read(instruction.operands);
    switch (instruction.opcode) {
      case Opcode::Add: return in[0] + in[1];
      case Opcode::And: return in[0] & in[1];
      case Opcode::Extend: return ir::extend(in[0], instruction.width);
      case Opcode::Compare:
        return (in[0] == in[1]) == (instruction.condition == ir::Condition::Equal);
      case Opcode::Select: return in[0] != 0 ? in[1] : in[2];
      case Opcode::Result: return frame.results[instruction.immediate];
      case Opcode::Load:
      case Opcode::Store:
      case Opcode::Initialize: return access(frame.function, instruction, in);
      case Opcode::Allocate:
        if (memory_ == Memory::Counted) heap_.collect_cycles();
        return heap_.allocate(instruction.immediate);
      case Opcode::Retain:
      case Opcode::Release: count(instruction, in[0]); break;
      case Opcode::Call: frame.results = call(module_.functions[instruction.callee()], in); break;
      case Opcode::Guard:
        if (in[0] == 0) call(module_.functions[instruction.callee()], {in.begin() + 1, in.end()});
        break;
      default: expect(has_trait(instruction.opcode, ir::kTerminator), "an unknown opcode");
    }
    return 0;
  }

  int64_t access(const ir::Function& function, const ir::Instruction& access, const Words& in) {
    Heap::Object& object = heap_[in[0]];
    const int64_t offset = in[1] + access.immediate;
    const bool is_first = object.touched.insert(offset).second;
    expect(is_first || access.opcode != Opcode::Initialize, "Initialize of a touched cell");
    const bool is_load = access.opcode == Opcode::Load;
    const ir::Type type = is_load ? access.type : function[access.operands[2]].type;
    int64_t& cell = (type == ir::Type::Ref ? object.refs : object.numbers)[offset];
    if (!is_load) cell = ir::extend(in[2], access.width);
    return ir::extend(cell, access.width);
  }

  void count(const ir::Instruction& instruction, int64_t ref) {
    expect(ref != 0 || instruction.immediate == 0, "a null that was said not to be");
    if (instruction.opcode == Opcode::Release) {
      heap_.release(ref);
    } else if (ref != 0) {
      ++heap_[ref].count;
    }
  }

  const ir::Module& module_;
  Memory memory_;
  Heap heap_;
  Output output_;
};

}  // namespace

Output simulate(const ir::Module& module, Memory memory) {
  return HeapMachine(module, memory).run();
}

}  // namespace codegen::testing
