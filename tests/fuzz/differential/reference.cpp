#include "tests/fuzz/differential/reference.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <memory>
#include <variant>

#include "aot/atlas/inference/field_counts.hpp"
#include "aot/atlas/load.hpp"
#include "aot/atto/reader.hpp"
#include "aot/interpreter/atlas/machine.hpp"
#include "aot/interpreter/atlas/operands.hpp"
#include "aot/interpreter/atto/machine.hpp"
#include "aot/interpreter/svm/machine.hpp"
#include "aot/svm/text_reader.hpp"
#include "tests/fuzz/generator/generator.hpp"

namespace fuzz {
namespace {

namespace vm = aot::interpreter;
using aot::atlas::Builtin;
using aot::atlas::Kind;
using aot::atlas::Operation;
using aot::atlas::Step;

constexpr uint64_t kMaxSteps = 500'000;
constexpr size_t kMaxOutput = size_t{128} << 10;
constexpr uint64_t kMaxHeap = uint64_t{8} << 20;

struct Inconclusive : std::exception {};

class StepBudget {
 public:
  void spend() {
    if (++spent_ > kMaxSteps) throw Inconclusive();
  }

 private:
  uint64_t spent_ = 0;
};

struct CloseStream {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, CloseStream>;

// As an index or a length, any NaN traps, whatever its bits.
bool result_shows_bits(const Step& step) {
  if (step.operation == Operation::CallBuiltin) {
    const auto builtin = static_cast<Builtin>(step.operand);
    return builtin == Builtin::Min || builtin == Builtin::Max;
  }
  return step.operation >= Operation::Add && step.operation <= Operation::GreaterOrEqual &&
         (aot::atlas::is_integer(step.type) || step.type == Kind::Char);
}

bool is_nan(const vm::atlas::Value& value) {
  return aot::atlas::is_float(value.kind) && std::isnan(vm::atlas::read_float64(value));
}

bool hit_a_limit(const vm::Trap& trap) {
  return trap.kind == vm::TrapKind::OutOfMemory || trap.kind == vm::TrapKind::InputOutput;
}

template <class Run>
std::optional<aot::driver::Outcome> capture(Run run) {
  std::string input(kInput);
  std::string output(kMaxOutput, '\0');
  const Stream in(fmemopen(input.data(), input.size(), "r"));
  const Stream out(fmemopen(output.data(), output.size(), "w"));
  vm::Console console(in.get(), out.get());
  try {
    const vm::Ending ending = run(console);
    const auto size = static_cast<size_t>(std::ftell(out.get()));
    if (size >= kMaxOutput || (ending.trap && hit_a_limit(*ending.trap))) return std::nullopt;
    return aot::driver::Outcome{
        output.substr(0, size), ending.trap ? vm::trap_line(*ending.trap) : "", {ending.status}};
  } catch (const Inconclusive&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<aot::driver::Outcome> interpret_atlas(const std::string& listing) {
  aot::atlas::Program program = aot::atlas::load_bytes("fuzz.atlas_asm", listing).program;
  aot::atlas::infer_field_counts(program);
  StepBudget steps;
  const auto watch = [&](const auto&, const Step& step, vm::atlas::Operands operands) {
    steps.spend();
    if (result_shows_bits(step) && std::any_of(operands.begin(), operands.end(), is_nan)) {
      throw Inconclusive();
    }
  };
  return capture([&](vm::Console& console) {
    return vm::atlas::run(program, console, {.observer = watch, .heap_limit = kMaxHeap});
  });
}

std::optional<aot::driver::Outcome> interpret_atto(const std::string& bytes) {
  const aot::atto::Program program = aot::atto::read_ato("fuzz.ato", bytes);
  StepBudget steps;
  const auto watch = [&](const vm::atto::State& state) {
    steps.spend();
    if (state.stack.empty()) return;
    const auto* text = std::get_if<vm::atto::Text>(&state.stack.back());
    if (text != nullptr && (*text)->size() > kMaxOutput) throw Inconclusive();
  };
  return capture([&](vm::Console& console) { return vm::atto::run(program, console, watch); });
}

std::optional<aot::driver::Outcome> interpret_svm(const std::string& listing) {
  const aot::svm::Program program = aot::svm::read_text({"fuzz.svm", listing});
  StepBudget steps;
  const auto watch = [&](const vm::svm::State&) { steps.spend(); };
  return capture([&](vm::Console& console) { return vm::svm::run(program, console, watch); });
}

}  // namespace fuzz
