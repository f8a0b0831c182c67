// Writes the IR as text. It is also what shows a broken function, so it trusts little.
#include "codegen/ir/printer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <unordered_set>

#include "codegen/ir/syntax.hpp"

namespace codegen::ir {
namespace {

template <typename Items, typename Show>
std::string comma_separated(const Items& items, Show show) {
  std::string text;
  for (const auto& item : items) {
    if (!text.empty()) text += ", ";
    text += show(item);
  }
  return text;
}

template <typename Bytes>
std::string in_quotes(const Bytes& bytes) {
  std::string text = "\"";
  for (const uint8_t byte : bytes) {
    const bool is_plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
    text += is_plain ? std::string(1, static_cast<char>(byte)) : fmt::format("\\{:02x}", byte);
  }
  return text + '"';
}

std::string symbol_text(const std::string& name) {
  const bool is_plain = !name.empty() && std::ranges::all_of(name, is_name_character);
  return "@" + (is_plain ? name : in_quotes(name));
}

// Names need not be unique in a module, but they must be in its text.
template <typename Key, typename Item>
IdVector<Key, std::string> unique_symbols(const IdVector<Key, Item>& items) {
  IdVector<Key, std::string> symbols;
  std::unordered_set<std::string> taken;
  for (const Key key : items.ids()) {
    std::string name = items[key].name;
    while (!taken.insert(name).second) name += fmt::format(".{}", key.index());
    symbols.add(symbol_text(name));
  }
  return symbols;
}

template <typename Float>
std::string float_text(Float value, int64_t bits, Type type) {
  if (!std::isfinite(value)) {
    return fmt::format("{}({:#x})", name_of(type), static_cast<uint64_t>(bits));
  }
  std::string text = fmt::format("{}", value);
  if (text.find_first_of(".e") == std::string::npos) text += ".0";
  return type == Type::F32 ? text + 'f' : text;
}

std::string constant_text(Type type, int64_t bits) {
  switch (type) {
    case Type::F32:
      return float_text(std::bit_cast<float>(static_cast<uint32_t>(bits)), bits, type);
    case Type::F64: return float_text(std::bit_cast<double>(bits), bits, type);
    case Type::Ref: return "null";
    default: return std::to_string(bits);
  }
}

std::string region_text(Region region) {
  return fmt::format("r{}", region.index());
}

std::string types_text(const std::vector<Type>& types) {
  return comma_separated(types, [](Type type) { return name_of(type); });
}

std::string results_text(const Signature& signature) {
  return signature.results.empty() ? "" : " -> " + types_text(signature.results);
}

class Printer {
 public:
  Printer(const Module& module, PrintOptions options)
      : module_(module),
        options_(options),
        functions_(unique_symbols(module.functions)),
        data_(unique_symbols(module.data)) {}

  static std::string region_details(const RegionInfo& info) {
    std::string text;
    if (info.maximum != UINT64_MAX) text += fmt::format(" maximum {}", info.maximum);
    if (info.is_field) text += " field";
    if (const std::optional<ArrayShape>& shape = info.elements) {
      text += fmt::format(" elements {} stride {} length {} {}", shape->first_element,
                          shape->stride, region_text(shape->length_region), shape->length_offset);
    }
    return text;
  }

  std::string declarations() const {
    std::string text;
    for (const Region region : module_.regions.ids()) {
      if (module_.regions[region].is_immutable) text += "immutable " + region_text(region) + '\n';
      const std::string details = region_details(module_.regions[region]);
      if (!details.empty()) text += "region " + region_text(region) + details + '\n';
    }
    for (const DataId data : module_.data.ids()) text += data_text(data);
    for (const FunctionId id : module_.functions.ids()) {
      if (module_.functions[id].linkage == Linkage::External) text += extern_text(id);
    }
    if (module_.stack_overflow_trap) {
      text += "on_stack_overflow " + functions_[module_.stack_overflow_trap] + '\n';
    }
    return text;
  }

  std::string definition(FunctionId id) {
    select(id);
    std::string text = heading(id) + " {\n";
    for (const Block block : function_->blocks.ids()) text += block_text(block);
    return text + "}\n";
  }

  std::string cluster(FunctionId id) {
    select(id);
    const auto node = [&](Block block) { return fmt::format("f{}b{}", id.index(), block.index()); };
    std::string text =
        fmt::format("  subgraph cluster_{} {{\n    label={};\n", id.index(), label(heading(id)));
    for (const Block block : function_->blocks.ids()) {
      const BasicBlock& body = (*function_)[block];
      text += fmt::format("    {} [label={}{}];\n", node(block), label(block_text(block)),
                          body.is_cold ? ", style=dashed" : "");
      for (const Edge& edge : body.successors) {
        text += fmt::format("    {} -> {};\n", node(block), node(edge.target));
      }
    }
    return text + "  }\n";
  }

 private:
  static std::string label(std::string_view lines) {
    std::string text = "\"";
    for (const char c : lines) {
      if (c == '\n' || c == '"' || c == '\\') text += '\\';
      text += c == '\n' ? 'l' : c;
    }
    return text + '"';
  }

  std::string data_text(DataId id) const {
    const Data& data = module_.data[id];
    std::string text = "data " + data_[id];
    if (data.linkage == Linkage::Exported) text += " exported";
    if (data.linkage == Linkage::External) text += " external";
    if (data.is_writable) text += " writable";
    if (data.alignment != 8) text += fmt::format(" align {}", data.alignment);
    if (!data.bytes.empty()) text += " bytes " + in_quotes(data.bytes);
    if (data.zeros != 0) text += fmt::format(" zeros {}", data.zeros);
    for (const DataPointer& pointer : data.pointers) {
      text += fmt::format(" pointer {} {}", pointer.offset, data_[pointer.target]);
      if (pointer.addend != 0) text += fmt::format(" + {}", pointer.addend);
    }
    return text + '\n';
  }

  std::string extern_text(FunctionId id) const {
    const Function& function = module_.functions[id];
    std::string text =
        fmt::format("extern {}({}){}", functions_[id], types_text(function.signature.parameters),
                    results_text(function.signature));
    if (!function.effects.reads_memory) text += " noread";
    if (!function.effects.is_observable) text += " silent";
    if (function.effects.never_returns) text += " noreturn";
    if (!function.effects.writes.empty()) {
      text += " writes " + comma_separated(function.effects.writes, region_text);
    }
    return text + '\n';
  }

  void select(FunctionId id) {
    function_ = &module_.functions[id];
    numbers_ = IdVector<Value, int>(function_->values.size(), -1);
    int next = 0;
    for (const BasicBlock& block : function_->blocks) {
      for (const Value parameter : block.parameters) numbers_[parameter] = next++;
      for (const Value value : block.instructions) {
        if ((*function_)[value].type != Type::Void) numbers_[value] = next++;
      }
    }
  }

  std::string heading(FunctionId id) const {
    return fmt::format("{}function {}({}){}",
                       function_->linkage == Linkage::Exported ? "export " : "", functions_[id],
                       parameters_text(kEntryBlock), results_text(function_->signature));
  }

  std::string parameters_text(Block block) const {
    return comma_separated((*function_)[block].parameters, [&](Value parameter) {
      return fmt::format("{}: {}", value_text(parameter), name_of((*function_)[parameter].type));
    });
  }

  std::string block_text(Block block) const {
    const BasicBlock& body = (*function_)[block];
    std::string text;
    if (block != kEntryBlock) {
      text = fmt::format("b{}", block.index());
      if (!body.parameters.empty()) text += '(' + parameters_text(block) + ')';
      text += body.is_cold ? ": cold\n" : ":\n";
    }
    for (std::span<const Value> rest = body.instructions; !rest.empty();) {
      const Instruction& instruction = (*function_)[rest.front()];
      text += "  " + take_definitions(rest);
      text += operation_text(instruction, body.successors);
      if (options_.locations) text += location_text(instruction.location);
      text += '\n';
    }
    return text;
  }

  // Consumes an instruction, with its Results if it is a call.
  std::string take_definitions(std::span<const Value>& rest) const {
    const Value value = rest.front();
    rest = rest.subspan(1);
    if ((*function_)[value].type != Type::Void) return value_text(value) + " = ";
    std::vector<Value> results;
    for (; !rest.empty(); rest = rest.subspan(1)) {
      const Instruction& next = (*function_)[rest.front()];
      if (next.opcode != Opcode::Result || next.operands != std::vector{value}) break;
      results.resize(std::max<size_t>(results.size(), next.immediate + 1));
      results[next.immediate] = rest.front();
    }
    return results.empty() ? "" : values_text(results) + " = ";
  }

  std::string operation_text(const Instruction& instruction, const std::vector<Edge>& edges) const {
    std::string text(info(instruction.opcode).name);
    if (spells_type(instruction.opcode)) text += fmt::format(" {}", name_of(instruction.type));
    std::string rest = details_text(instruction);
    if (has_trait(instruction.opcode, kTerminator) && !edges.empty()) {
      if (!rest.empty()) rest += ", ";
      rest += comma_separated(edges, [&](const Edge& edge) { return edge_text(edge); });
    }
    return rest.empty() ? text : text + ' ' + rest;
  }

  std::string details_text(const Instruction& instruction) const {
    const std::span<const Value> operands = instruction.operands;
    std::string plain = values_text(operands);
    switch (instruction.opcode) {
      case Opcode::Extend: return fmt::format("{} {}", name_of(instruction.width), plain);
      case Opcode::Compare: return fmt::format("{} {}", name_of(instruction.condition), plain);
      case Opcode::Load:
        return fmt::format("{} {}",
                           instruction.width == Width::Full ? name_of(instruction.type)
                                                            : name_of(instruction.width),
                           address_text(instruction));
      case Opcode::Store:
      case Opcode::Initialize:
        return (instruction.width == Width::Full ? ""
                                                 : fmt::format("{} ", name_of(instruction.width))) +
               address_text(instruction) + ", " + value_text(instruction.operands.at(2));
      case Opcode::Allocate: return fmt::format("{}, {}", plain, instruction.immediate);
      case Opcode::Retain:
      case Opcode::Release: return instruction.immediate != 0 ? "nonnull " + plain : plain;
      case Opcode::Call: return call_text(instruction.callee(), operands);
      case Opcode::Guard:
        return value_text(instruction.operands.at(0)) + ", " +
               call_text(instruction.callee(), operands.subspan(1));
      case Opcode::GetVariable: return fmt::format("v{}", instruction.immediate);
      case Opcode::SetVariable:
      case Opcode::Publish: return fmt::format("v{}, {}", instruction.immediate, plain);
      default: return plain;
    }
  }

  std::string address_text(const Instruction& access) const {
    std::string text = region_text(access.region()) + " [" + value_text(access.operands.at(0));
    const std::string index = value_text(access.operands.at(1));
    const bool has_index = index != "0";
    if (has_index) text += " + " + index;
    if (has_index || access.immediate != 0) text += fmt::format(" + {}", access.immediate);
    return text + ']';
  }

  std::string call_text(FunctionId callee, std::span<const Value> arguments) const {
    return (functions_.contains(callee) ? functions_[callee] : "@?") + '(' +
           values_text(arguments) + ')';
  }

  std::string edge_text(const Edge& edge) const {
    const std::string target = fmt::format("b{}", edge.target.index());
    return edge.arguments.empty() ? target : target + '(' + values_text(edge.arguments) + ')';
  }

  std::string values_text(std::span<const Value> values) const {
    return comma_separated(values, [&](Value value) { return value_text(value); });
  }

  std::string value_text(Value value) const {
    if (!numbers_.contains(value)) return "_";
    const Instruction& definition = (*function_)[value];
    if (definition.opcode == Opcode::Constant) {
      return constant_text(definition.type, definition.immediate);
    }
    if (definition.opcode == Opcode::Address && data_.contains(definition.data())) {
      return (definition.type == Type::Ref ? "ref " : "") + data_[definition.data()];
    }
    if (numbers_[value] < 0) return fmt::format("%undefined{}", value.index());
    return fmt::format("%{}", numbers_[value]);
  }

  std::string location_text(LocationId id) const {
    std::string text;
    for (; module_.locations.contains(id); id = module_.locations[id].inlined_at) {
      const Location& location = module_.locations[id];
      text += text.empty() ? " at " : " in ";
      text += symbol_text(module_.source_functions[location.function].name);
      text += location.line != 0 ? fmt::format(":{}", location.line)
                                 : fmt::format("#{}", location.instruction);
    }
    return text;
  }

  const Module& module_;
  PrintOptions options_;
  IdVector<FunctionId, std::string> functions_;
  IdVector<DataId, std::string> data_;
  const Function* function_ = nullptr;
  IdVector<Value, int> numbers_;
};

}  // namespace

std::string print(const Module& module, PrintOptions options) {
  Printer printer(module, options);
  std::string text = printer.declarations();
  for (const FunctionId id : module.functions.ids()) {
    if (!module.functions[id].has_body()) continue;
    if (!text.empty()) text += '\n';
    text += printer.definition(id);
  }
  return text;
}

std::string print(const Module& module, FunctionId function, PrintOptions options) {
  return Printer(module, options).definition(function);
}

std::string print_dot(const Module& module) {
  Printer printer(module, {});
  std::string text = "digraph module {\n  node [shape=box, fontname=monospace];\n";
  for (const FunctionId id : module.functions.ids()) {
    if (module.functions[id].has_body()) text += printer.cluster(id);
  }
  return text + "}\n";
}

}  // namespace codegen::ir
