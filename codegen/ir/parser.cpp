// Reads the IR's text in two sweeps: declarations first and then bodies, so that any name may be
// used before its definition.
#include "codegen/ir/parser.hpp"

#include <charconv>
#include <unordered_map>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/scanner.hpp"
#include "codegen/ir/syntax.hpp"
#include "codegen/ir/typing.hpp"

namespace codegen::ir {
namespace {

template <typename Key>
class NameTable {
 public:
  void define(const Scanner& line, const std::string& name, Key key) {
    if (!keys_.emplace(name, key).second) line.fail("'" + name + "' is defined twice");
  }
  Key find(const Scanner& line, const std::string& name) const {
    const auto found = keys_.find(name);
    if (found == keys_.end()) line.fail("'" + name + "' is not defined");
    return found->second;
  }

 private:
  std::unordered_map<std::string, Key> keys_;
};

template <typename ReadItem>
void read_list(Scanner& line, ReadItem read_item) {
  do read_item();
  while (line.accept(","));
}

// Reads nothing unless a parenthesis follows.
template <typename ReadItem>
void read_parenthesised(Scanner& line, ReadItem read_item) {
  if (!line.accept("(") || line.accept(")")) return;
  read_list(line, read_item);
  line.expect(")");
}

template <typename Enum>
Enum read_one_of(Scanner& line, std::span<const std::string_view> names, std::string_view what) {
  if (const auto found = line.accept_one_of<Enum>(names)) return *found;
  line.fail_expecting(what);
}

Type read_type(Scanner& line) {
  return read_one_of<Type>(line, kTypeNames, "a type");
}

struct ModuleInProgress {
  Region read_region(Scanner& line) {
    const Region region(line.numbered('r'));
    if (!module.regions.contains(region)) module.regions.resize(region.index() + size_t{1});
    return region;
  }

  LocationId read_location(Scanner& line) {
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

  Module module;
  NameTable<FunctionId> functions;
  NameTable<DataId> data;
  std::unordered_map<std::string, SourceFunctionId> sources;
};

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
    read_parenthesised(line, [&] {
      line.expect("%");
      const std::string name(line.word());
      line.expect(":");
      values_.define(line, name, function_.add_parameter(block, read_type(line)));
    });
  }

  std::vector<Value> define_values(Scanner& line) {
    std::vector<Value> definitions;
    if (line.peek() != '%' && line.peek() != '_') return definitions;
    read_list(line, [&] {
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
    if (spells_type(instruction.opcode)) instruction.type = read_type(line);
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
        instruction.width = read_one_of<Width>(line, kWidthNames, "a width");
        return operand();
      case Opcode::Compare:
        instruction.condition = read_one_of<Condition>(line, kConditionNames, "a condition");
        return read_list(line, operand);
      case Opcode::Load:
        instruction.width = line.accept_one_of<Width>(kWidthNames).value_or(Width::Full);
        instruction.type = instruction.width == Width::Full ? read_type(line) : Type::Int;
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
        return read_parenthesised(line, operand);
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
      case Opcode::Jump: return read_list(line, [&] { read_edge(line); });
      default:
        if (!line.at_end() && !Scanner(line).accept("at")) read_list(line, operand);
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
    read_parenthesised(line, [&] { edge.arguments.push_back(read_value(line)); });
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
    if (!text.ends_with('f')) return builder_.real(Type::F64, to_float<double>(line, text));
    return builder_.real(Type::F32, to_float<float>(line, text.substr(0, text.size() - 1)));
  }

  template <typename Float>
  static Float to_float(const Scanner& line, std::string_view text) {
    Float value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end) line.fail("'" + std::string(text) + "' is no float");
    return value;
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

class ModuleParser {
 public:
  explicit ModuleParser(std::string_view text) {
    for (size_t number = 1; !text.empty(); ++number) {
      const size_t length = std::min(text.find('\n'), text.size() - 1) + 1;
      Scanner line(text.substr(0, text.find('\n')), number);
      if (!line.at_end()) lines_.push_back(line);
      text.remove_prefix(length);
    }
  }

  Module parse() {
    while (next_ < lines_.size()) declare(lines_[next_++]);
    for (auto& [id, line] : data_lines_) read_data(line, module().data[id]);
    if (trap_line_) {
      module().stack_overflow_trap = context_.functions.find(*trap_line_, trap_line_->symbol());
    }
    for (const auto& [id, parameters, lines] : bodies_) {
      BodyParser(context_, module().functions[id]).parse(parameters, lines);
    }
    return std::move(module());
  }

 private:
  struct Body {
    FunctionId function;
    Scanner parameters;
    std::span<const Scanner> lines;
  };

  Module& module() { return context_.module; }

  void describe_region(Scanner& line) {
    const Region region = context_.read_region(line);
    RegionInfo info = module().regions[region];
    if (line.accept("maximum")) info.maximum = line.integer();
    info.is_field = line.accept("field");
    if (line.accept("elements")) {
      ArrayShape& shape = info.elements.emplace();
      shape.first_element = line.integer();
      line.expect("stride");
      shape.stride = line.integer();
      line.expect("length");
      shape.length_region = context_.read_region(line);
      shape.length_offset = line.integer();
    }
    line.expect_end();
    module().regions[region] = info;
  }

  void declare(Scanner line) {
    if (line.accept("immutable")) {
      read_list(line, [&] { module().regions[context_.read_region(line)].is_immutable = true; });
      line.expect_end();
    } else if (line.accept("region")) {
      describe_region(line);
    } else if (line.accept("data")) {
      const DataId id = module().data.add({.name = line.symbol()});
      context_.data.define(line, module().data[id].name, id);
      data_lines_.emplace_back(id, line);
    } else if (line.accept("on_stack_overflow")) {
      trap_line_ = line;
    } else if (line.accept("extern")) {
      Function& function = module().functions[declare_function(line, Linkage::External)];
      read_signature(line, function.signature);
      read_effects(line, function.effects);
    } else {
      declare_body(line);
    }
  }

  FunctionId declare_function(Scanner& line, Linkage linkage) {
    const FunctionId id = module().functions.add({});
    module().functions[id].name = line.symbol();
    module().functions[id].linkage = linkage;
    context_.functions.define(line, module().functions[id].name, id);
    return id;
  }

  void declare_body(Scanner& line) {
    const Linkage linkage = line.accept("export") ? Linkage::Exported : Linkage::Internal;
    line.expect("function");
    const FunctionId id = declare_function(line, linkage);
    const Scanner parameters = line;
    read_signature(line, module().functions[id].signature);
    line.expect("{");
    line.expect_end();
    const size_t first = next_;
    while (next_ < lines_.size() && lines_[next_].peek() != '}') ++next_;
    if (next_ == lines_.size()) line.fail("the function has no closing brace");
    bodies_.push_back({id, parameters, std::span(lines_).subspan(first, next_++ - first)});
  }

  static void read_signature(Scanner& line, Signature& signature) {
    read_parenthesised(line, [&] {
      if (line.accept("%")) {
        line.word();
        line.expect(":");
      }
      signature.parameters.push_back(read_type(line));
    });
    if (line.accept("->")) read_list(line, [&] { signature.results.push_back(read_type(line)); });
  }

  void read_effects(Scanner& line, Effects& effects) {
    while (!line.at_end()) {
      if (line.accept("noread")) {
        effects.reads_memory = false;
      } else if (line.accept("silent")) {
        effects.is_observable = false;
      } else if (line.accept("noreturn")) {
        effects.never_returns = true;
      } else if (line.accept("writes")) {
        read_list(line, [&] { effects.writes.push_back(context_.read_region(line)); });
      } else {
        line.fail_expecting("an effect");
      }
    }
  }

  void read_data(Scanner& line, Data& data) const {
    while (!line.at_end()) {
      if (line.accept("exported")) {
        data.linkage = Linkage::Exported;
      } else if (line.accept("external")) {
        data.linkage = Linkage::External;
      } else if (line.accept("writable")) {
        data.is_writable = true;
      } else if (line.accept("align")) {
        data.alignment = line.integer();
      } else if (line.accept("zeros")) {
        data.zeros = line.integer();
      } else if (line.accept("bytes")) {
        const std::string bytes = line.quoted();
        data.bytes.assign(bytes.begin(), bytes.end());
      } else if (line.accept("pointer")) {
        const uint64_t offset = line.integer();
        const DataId target = context_.data.find(line, line.symbol());
        data.pointers.push_back({offset, target, line.accept("+") ? line.integer() : 0});
      } else {
        line.fail_expecting("a property of data");
      }
    }
  }

  std::vector<Scanner> lines_;
  size_t next_ = 0;
  ModuleInProgress context_;
  std::vector<std::pair<DataId, Scanner>> data_lines_;
  std::optional<Scanner> trap_line_;
  std::vector<Body> bodies_;
};

}  // namespace

Module parse(std::string_view text) {
  return ModuleParser(text).parse();
}

}  // namespace codegen::ir
