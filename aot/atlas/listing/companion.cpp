// output.atlasc has a `name:` line for each function, and a numbered line for each instruction with
// its operand spelt out. Each is compared with the instruction of that number in the module.
#include "aot/atlas/listing/companion.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "aot/atlas/limits.hpp"
#include "aot/atlas/listing/constant_reader.hpp"
#include "aot/atlas/placement.hpp"

namespace aot::atlas {
namespace {

constexpr std::array<std::pair<std::string_view, Kind>, 6> kCompanionTypes{{
    {"Integer", Kind::Int64},
    {"UnsignedInteger", Kind::UInt64},
    {"Float", Kind::Float64},
    {"Boolean", Kind::Bool},
    {"Char", Kind::Char},
    {"String", Kind::String},
}};

bool is_zero(const Constant& constant) {
  return (constant.kind == Kind::Whole && constant.bits == 0) ||
         (constant.kind == Kind::Float64 && std::bit_cast<double>(constant.bits) == 0);
}

// The compiler's pool holds one entry for 0.0 and -0.0, which is the one that came first.
bool is_pooled_as(const Constant& written, const Constant& entry) {
  return written == entry || (is_zero(written) && is_zero(entry));
}

class CompanionReader {
 public:
  CompanionReader(Module& module, const SourceMap& map, const support::SourceText& source)
      : module_(module), map_(map), source_(source), scanner_(source) {}

  void apply() {
    for (; scanner_.skip_empty_lines(); scanner_.skip_line()) {
      if (scanner_.peek() >= '0' && scanner_.peek() <= '9') {
        read_instruction();
      } else {
        read_function_name();
      }
    }
    if (next_ != module_.code.size()) {
      refuse({source_.name()},
             fmt::format("it has {}, not {}", support::count_of(next_, "instruction"),
                         module_.code.size()));
    }
    check_declared_functions();
    declare_functions();
  }

 private:
  [[noreturn]] void refuse(support::Location where, std::string_view cause,
                           const support::Location& other = {}) const {
    support::Diagnostics diagnostics;
    diagnostics.error(std::move(where), fmt::format("'{}' does not belong with '{}': {}",
                                                    source_.name(), map_.file().file, cause));
    if (other.line != 0) diagnostics.note(other, "the other file has this");
    diagnostics.note("run 'atlas_77 build' again, which writes both files");
    throw diagnostics.as_error();
  }

  void read_function_name() {
    const std::string_view line = trim_end(scanner_.rest_of_line());
    if (!line.ends_with(':')) scanner_.fail_expected("a function's name or a numbered instruction");
    if (starts_.size() == kMaxDeclarations) {
      scanner_.fail(line, support::too_many("functions", kMaxDeclarations));
    }
    starts_.push_back({scanner_.name(line.size() - 1), next_});
  }

  void read_instruction() {
    const std::string_view line = scanner_.before_comment();
    if (starts_.empty()) scanner_.fail_expected("a function's name");
    if (parse_unsigned(scanner_.peek_word()) != next_) {
      scanner_.fail_expected(fmt::format("instruction {}", next_));
    }
    scanner_.word();
    if (next_ == module_.code.size()) refuse(scanner_.locate(line), "it has more instructions");
    const Instruction instruction = module_.code[next_];
    const std::string_view name = instruction.info().companion_name;
    if (name.empty() || !scanner_.accept_word(name) || !has_operand_of(instruction) ||
        !scanner_.at_line_end()) {
      refuse(scanner_.locate(line), fmt::format("instruction {} differs", next_),
             map_.instruction(next_));
    }
    ++next_;
  }

  bool has_operand_of(Instruction instruction) {
    const auto operand = static_cast<uint32_t>(instruction.operand);
    switch (instruction.info().form) {
      case OperandForm::None: return has_operation_type(instruction.info().type);
      case OperandForm::Constant:
        return operand < module_.constants.size() &&
               is_pooled_as(ConstantReader(scanner_).read(), module_.constants[operand]);
      case OperandForm::ExternName: {
        const std::string* name = extern_name(module_, instruction);
        return name != nullptr && scanner_.name(scanner_.rest_of_line().size()) == *name;
      }
      case OperandForm::Function: return calls_function(operand);
      case OperandForm::CastTarget: {
        const std::optional<Kind> type = read_type();
        return !type || kind_code(*type) == operand;
      }
      default: return scanner_.word() == std::to_string(instruction.operand);
    }
  }

  std::optional<Kind> read_type() {
    const std::string_view word = scanner_.word();
    for (const auto& [name, type] : kCompanionTypes) {
      if (word == name) return type;
    }
    return std::nullopt;
  }

  // Only the number types are sure to have opcodes of their own: chars may use those for integers.
  bool has_operation_type(Kind expected) {
    if (expected == Kind::Unit) return true;
    const std::optional<Kind> type = read_type();
    return !type || !kNumberTypes.contains(*type) || *type == expected;
  }

  // `name count`. As in the real VM, the first call of a function settles its argument count.
  bool calls_function(uint32_t number) {
    const std::optional<uint32_t> index = find_function(module_, number);
    if (!index) return false;
    FunctionDeclaration& callee = module_.functions[*index];
    if (!scanner_.rest_of_line().starts_with(callee.name)) return false;
    const std::string_view name = scanner_.take(callee.name.size());
    const bool is_whole_name = scanner_.rest().begin() != name.end();  // Blanks came after it.
    if (!is_whole_name || !parse_unsigned(scanner_.peek_word())) return false;
    const uint32_t count = scanner_.number("an argument count", kMaxArguments);
    if (!callee.argument_count) callee.argument_count = count;
    return true;
  }

  void check_declared_functions() const {
    std::vector<bool> is_found(module_.functions.size());
    for (const Label& start : starts_) {
      const std::optional<uint32_t> index = find_function(module_, start.position);
      if (index && module_.functions[*index].name == start.name) is_found[*index] = true;
    }
    for (uint32_t index = 0; index < is_found.size(); ++index) {
      if (is_found[index]) continue;
      const FunctionDeclaration& function = module_.functions[index];
      refuse({source_.name()},
             fmt::format("it has no function {} at instruction {}", support::quote(function.name),
                         function.number),
             map_.function(index));
    }
  }

  // Every function is numbered by its start, so one whose name is not unique needs no label.
  void declare_functions() {
    std::map<std::string_view, uint32_t> name_counts;
    for (const Label& start : starts_) ++name_counts[start.name];
    std::vector<FunctionDeclaration> uncalled;
    for (size_t index = 0; index < starts_.size(); ++index) {
      const Label& start = starts_[index];
      const uint32_t end = index + 1 < starts_.size() ? starts_[index + 1].position : next_;
      if (start.position == end) continue;
      if (name_counts[start.name] == 1) module_.labels.push_back(start);
      if (!find_function(module_, start.position)) uncalled.push_back({start.name, start.position});
    }
    module_.functions.insert(module_.functions.end(), uncalled.begin(), uncalled.end());
    place_functions(module_);
    if (!find_entry(module_)) throw support::Error({source_.name()}, "there is no function 'main'");
  }

  Module& module_;
  const SourceMap& map_;
  const support::SourceText& source_;
  Scanner scanner_;
  std::vector<Label> starts_;
  uint32_t next_ = 0;  // The index of the next instruction.
};

}  // namespace

void apply_companion(Module& module, const SourceMap& map, const support::SourceText& companion) {
  CompanionReader(module, map, companion).apply();
}

}  // namespace aot::atlas
