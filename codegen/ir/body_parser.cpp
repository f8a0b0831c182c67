// Defines every block and value first, and then reads the instructions, which may so refer to any
// of them. Last come the types that the text leaves out.
#include "codegen/ir/body_parser.hpp"

#include <string_view>
#include <utility>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/syntax.hpp"
#include "codegen/ir/typing.hpp"

namespace codegen::ir {
namespace {

class BodyParser {
 public:
  BodyParser(ModuleInProgress& context, Function& function)
      : context_(context), function_(function), builder_(function, function.add_block()) {}

  void parse(Scanner parameters, std::span<const Scanner> lines) {
    define_parameters(parameters, kEntryBlock);
    std::vector<Statement> statements;
    for (Scanner line : lines) {
      if (is_label(line)) {
        define_block(line);
      } else {
        std::vector<Value> definitions = define_values(line);
        statements.push_back({line, builder_.block(), std::move(definitions)});
      }
    }
    for (Statement& statement : statements) read_statement(statement);
    infer_types();
  }

 private:
  struct Statement {
    Scanner line;
    Block block;
    std::vector<Value> definitions;
  };

  static bool is_label(Scanner line) {
    if (!is_name_character(line.peek()) || line.word() == "_") return false;
    return line.peek() == ':' || line.peek() == '(';
  }

  void define_block(Scanner& line) {
    const Block block = function_.add_block();
    blocks_.define(line, std::string(line.word()), block);
    define_parameters(line, block);
    line.expect(":");
    function_[block].is_cold = line.accept("cold");
    line.expect_end();
    builder_.move_to(block);
  }

  void define_parameters(Scanner& line, Block block) {
    line.parenthesised_list([&] {
      line.expect("%");
      const std::string name(line.word());
      line.expect(":");
      values_.define(line, name, function_.add_parameter(block, line.type()));
    });
  }

  std::vector<Value> define_values(Scanner& line) {
    std::vector<Value> definitions;
    if (line.peek() != '%' && line.peek() != '_') return definitions;
    line.list([&] {
      Value& value = definitions.emplace_back();
      if (line.accept("_")) return;
      line.expect("%");
      value = function_.values.add({});
      values_.define(line, std::string(line.word()), value);
    });
    line.expect("=");
    return definitions;
  }

  void read_statement(Statement& statement) {
    auto& [line, block, definitions] = statement;
    builder_.move_to(block);
    Instruction instruction{.opcode = read_opcode(line)};
    if (spells_type(instruction.opcode)) instruction.type = line.type();
    read_details(line, instruction);
    if (line.accept("at")) instruction.location = context_.read_location(line);
    line.expect_end();

    if (definitions.empty()) {
      builder_.append(std::move(instruction));
    } else if (instruction.opcode == Opcode::Call) {
      place_results(line, builder_.append(std::move(instruction)), definitions);
    } else if (definitions.size() == 1) {
      place(definitions.front(), std::move(instruction));
    } else {
      line.fail("only a call has several results");
    }
  }

  void place(Value value, Instruction instruction) {
    if (!value) return;
    function_[value] = std::move(instruction);
    function_[builder_.block()].instructions.push_back(value);
  }

  void place_results(const Scanner& line, Value call, const std::vector<Value>& results) {
    const auto& types = context_.module.functions[function_[call].callee()].signature.results;
    if (results.size() > types.size()) line.fail("the function has fewer results");
    for (int index = 0; index < std::ssize(results); ++index) {
      place(results[index], {.opcode = Opcode::Result,
                             .type = types[index],
                             .immediate = index,
                             .operands = {call},
                             .location = function_[call].location});
    }
  }

  static Opcode read_opcode(Scanner& line) {
    for (unsigned row = 0; row < kOpcodeCount; ++row) {
      if (line.accept(info(static_cast<Opcode>(row)).name)) return static_cast<Opcode>(row);
    }
    line.fail_expecting("an operation");
  }

  void read_details(Scanner& line, Instruction& instruction) {
    const auto operand = [&] { instruction.operands.push_back(read_value(line)); };
    switch (instruction.opcode) {
      case Opcode::Extend:
        instruction.width = line.one_of<Width>(kWidthNames, "a width");
        return operand();
      case Opcode::Compare:
        instruction.condition = line.one_of<Condition>(kConditionNames, "a condition");
        return line.list(operand);
      case Opcode::Load:
        instruction.width = line.accept_one_of<Width>(kWidthNames).value_or(Width::Full);
        instruction.type = instruction.width == Width::Full ? line.type() : Type::Int;
        return read_address(line, instruction);
      case Opcode::Store:
      case Opcode::Initialize:
        instruction.width = line.accept_one_of<Width>(kWidthNames).value_or(Width::Full);
        read_address(line, instruction);
        line.expect(",");
        return operand();
      case Opcode::Allocate:
        operand();
        if (line.accept(",")) instruction.immediate = line.integer();
        return;
      case Opcode::Retain:
      case Opcode::Release: instruction.immediate = line.accept("nonnull"); return operand();
      case Opcode::Guard:
        operand();
        line.expect(",");
        [[fallthrough]];
      case Opcode::Call:
        instruction.entity = context_.functions.find(line, line.symbol()).index();
        return line.parenthesised_list(operand);
      case Opcode::GetVariable:
      case Opcode::SetVariable:
      case Opcode::Publish:
        instruction.immediate = line.numbered('v');
        if (line.accept(",")) operand();
        return;
      case Opcode::Branch:
      case Opcode::Switch:
        operand();
        line.expect(",");
        [[fallthrough]];
      case Opcode::Jump: return line.list([&] { read_edge(line); });
      default:
        if (!line.at_end() && !Scanner(line).accept("at")) line.list(operand);
    }
  }

  void read_address(Scanner& line, Instruction& access) {
    access.entity = context_.read_region(line).index();
    line.expect("[");
    const Value base = read_value(line);
    Value index = line.accept("+") ? read_value(line) : builder_.integer(0);
    if (line.accept("+")) {
      access.immediate = line.integer();
    } else if (const auto offset = function_.constant_bits(index)) {
      access.immediate = *offset;
      index = builder_.integer(0);
    }
    line.expect("]");
    access.operands = {base, index};
  }

  void read_edge(Scanner& line) {
    Edge edge{blocks_.find(line, std::string(line.word()))};
    line.parenthesised_list([&] { edge.arguments.push_back(read_value(line)); });
    function_[builder_.block()].successors.push_back(std::move(edge));
  }

  Value read_value(Scanner& line) {
    if (line.accept("%")) return values_.find(line, std::string(line.word()));
    if (line.accept("null")) return builder_.zero(Type::Ref);
    const Type type = line.accept_one_of<Type>(kTypeNames).value_or(Type::Int);
    if (line.peek() == '@') return function_.address(type, context_.data.find(line, line.symbol()));
    if (!line.accept("(")) return read_number(line);
    const Value value = function_.constant(type, line.integer());
    line.expect(")");
    return value;
  }

  Value read_number(Scanner& line) {
    const std::string_view text = line.number();
    if (text.starts_with("0x") || text.find_first_of(".e") == std::string_view::npos) {
      return builder_.integer(line.to_integer(text));
    }
    if (!text.ends_with('f')) return builder_.real(Type::F64, line.to_float<double>(text));
    return builder_.real(Type::F32, line.to_float<float>(text.substr(0, text.size() - 1)));
  }

  // One more round is needed for each use that the text has before its definition.
  void infer_types() {
    for (bool changed = true; changed;) {
      changed = false;
      for (Instruction& instruction : function_.values) {
        if (instruction.type != Type::Void || !has_right_operand_count(instruction)) continue;
        instruction.type = implied_type(function_, instruction);
        changed |= instruction.type != Type::Void;
      }
    }
  }

  ModuleInProgress& context_;
  Function& function_;
  Builder builder_;
  NameTable<Value> values_;
  NameTable<Block> blocks_;
};

}  // namespace

Region ModuleInProgress::read_region(Scanner& line) {
  const Region region(line.numbered('r'));
  if (!module.regions.contains(region)) module.regions.resize(region.index() + size_t{1});
  return region;
}

LocationId ModuleInProgress::read_location(Scanner& line) {
  const auto [known, is_new] = sources.try_emplace(line.symbol());
  if (is_new) known->second = module.source_functions.add({.name = known->first});
  Location location{.function = known->second};
  if (line.accept("#")) {
    location.instruction = line.integer();
  } else {
    line.expect(":");
    location.line = line.integer();
  }
  if (line.accept("in")) location.inlined_at = read_location(line);
  return module.locations.add(location);
}

void parse_body(ModuleInProgress& context, Function& function, Scanner parameters,
                std::span<const Scanner> lines) {
  BodyParser(context, function).parse(parameters, lines);
}

}  // namespace codegen::ir
