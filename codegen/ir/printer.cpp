// Writes the IR as text. It is also what shows a broken function, so it trusts little.
#include "codegen/ir/printer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_set>
#include <vector>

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

class Symbols {
 public:
  explicit Symbols(const Module& module)
      : functions_(unique_symbols(module.functions)), data_(unique_symbols(module.data)) {}

  std::string of(FunctionId id) const { return functions_.contains(id) ? functions_[id] : "@?"; }
  std::string of(DataId id) const { return data_.contains(id) ? data_[id] : "@?"; }

 private:
  IdVector<FunctionId, std::string> functions_;
  IdVector<DataId, std::string> data_;
};

std::string region_details(const RegionInfo& info) {
  std::string text;
  if (info.maximum != UINT64_MAX) text += fmt::format(" maximum {}", info.maximum);
  if (info.is_field) text += " field";
  if (const std::optional<ArrayShape>& shape = info.elements) {
    text += fmt::format(" elements {} stride {} length {} {}", shape->first_element, shape->stride,
                        region_text(shape->length_region), shape->length_offset);
  }
  return text;
}

std::string data_text(const Data& data, const std::string& symbol, const Symbols& symbols) {
  std::string text = "data " + symbol;
  if (data.linkage == Linkage::Exported) text += " exported";
  if (data.linkage == Linkage::External) text += " external";
  if (data.is_writable) text += " writable";
  if (data.alignment != Data::kDefaultAlignment) text += fmt::format(" align {}", data.alignment);
  if (!data.bytes.empty()) text += " bytes " + in_quotes(data.bytes);
  if (data.zeros != 0) text += fmt::format(" zeros {}", data.zeros);
  for (const DataPointer& pointer : data.pointers) {
    text += fmt::format(" pointer {} {}", pointer.offset, symbols.of(pointer.target));
    if (pointer.addend != 0) text += fmt::format(" + {}", pointer.addend);
  }
  return text + '\n';
}

std::string extern_text(const Function& function, const std::string& symbol) {
  std::string text =
      fmt::format("extern {}({}){}", symbol, types_text(function.signature.parameters),
                  results_text(function.signature));
  if (!function.effects.reads_memory) text += " noread";
  if (!function.effects.is_observable) text += " silent";
  if (function.effects.never_returns) text += " noreturn";
  if (!function.effects.writes.empty()) {
    text += " writes " + comma_separated(function.effects.writes, region_text);
  }
  return text + '\n';
}

std::string declarations_text(const Module& module, const Symbols& symbols) {
  std::string text;
  for (const Region region : module.regions.ids()) {
    if (module.regions[region].is_immutable) text += "immutable " + region_text(region) + '\n';
    const std::string details = region_details(module.regions[region]);
    if (!details.empty()) text += "region " + region_text(region) + details + '\n';
  }
  for (const DataId id : module.data.ids()) {
    text += data_text(module.data[id], symbols.of(id), symbols);
  }
  for (const FunctionId id : module.functions.ids()) {
    const Function& function = module.functions[id];
    if (function.linkage == Linkage::External) text += extern_text(function, symbols.of(id));
  }
  if (module.stack_overflow_trap) {
    text += "on_stack_overflow " + symbols.of(module.stack_overflow_trap) + '\n';
  }
  return text;
}

class FunctionPrinter {
 public:
  FunctionPrinter(const Module& module, const Symbols& symbols, FunctionId id, PrintOptions options)
      : module_(module),
        symbols_(symbols),
        id_(id),
        function_(module.functions[id]),
        options_(options),
        numbers_(function_.values.size(), kUnnumbered) {
    uint32_t next = 0;
    for (const BasicBlock& block : function_.blocks) {
      for (const Value parameter : block.parameters) numbers_[parameter] = next++;
      for (const Value value : block.instructions) {
        if (function_[value].type != Type::Void) numbers_[value] = next++;
      }
    }
  }

  std::string definition() const {
    std::string text = heading() + " {\n";
    for (const Block block : function_.blocks.ids()) text += block_text(block);
    return text + "}\n";
  }

  std::string heading() const {
    return fmt::format("{}function {}({}){}",
                       function_.linkage == Linkage::Exported ? "export " : "", symbols_.of(id_),
                       parameters_text(kEntryBlock), results_text(function_.signature));
  }

  std::string block_text(Block block) const {
    const BasicBlock& body = function_[block];
    std::string text;
    if (block != kEntryBlock) {
      text = fmt::format("b{}", block.index());
      if (!body.parameters.empty()) text += '(' + parameters_text(block) + ')';
      text += body.is_cold ? ": cold\n" : ":\n";
    }
    for (std::span<const Value> rest = body.instructions; !rest.empty();) {
      const Instruction& instruction = function_[rest.front()];
      text += "  " + take_definitions(rest);
      text += operation_text(instruction, body.successors);
      if (options_.locations) text += location_text(instruction.location);
      text += '\n';
    }
    return text;
  }

 private:
  static constexpr uint32_t kUnnumbered = UINT32_MAX;

  std::string parameters_text(Block block) const {
    return comma_separated(function_[block].parameters, [&](Value parameter) {
      return fmt::format("{}: {}", value_text(parameter), name_of(function_[parameter].type));
    });
  }

  // Consumes an instruction, with its Results if it is a call.
  std::string take_definitions(std::span<const Value>& rest) const {
    const Value value = rest.front();
    rest = rest.subspan(1);
    if (function_[value].type != Type::Void) return value_text(value) + " = ";
    std::vector<Value> results;
    for (; !rest.empty(); rest = rest.subspan(1)) {
      const Instruction& next = function_[rest.front()];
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
    std::string plain = values_text(instruction.operands);
    switch (instruction.opcode) {
      case Opcode::Extend: return fmt::format("{} {}", name_of(instruction.width), plain);
      case Opcode::Compare: return fmt::format("{} {}", name_of(instruction.condition), plain);
      case Opcode::Load:
      case Opcode::Store:
      case Opcode::Initialize: return access_text(instruction);
      case Opcode::Allocate: return fmt::format("{}, {}", plain, instruction.immediate);
      case Opcode::Retain:
      case Opcode::Release: return instruction.immediate != 0 ? "nonnull " + plain : plain;
      case Opcode::Call: return call_text(instruction);
      case Opcode::Guard:
        return value_text(instruction.operands.at(0)) + ", " + call_text(instruction);
      case Opcode::GetVariable: return fmt::format("v{}", instruction.immediate);
      case Opcode::SetVariable:
      case Opcode::Publish: return fmt::format("v{}, {}", instruction.immediate, plain);
      default: return plain;
    }
  }

  std::string access_text(const Instruction& access) const {
    std::string text = address_text(access);
    if (access.opcode != Opcode::Load) text += ", " + value_text(access.operands.at(2));
    if (access.width != Width::Full) return fmt::format("{} {}", name_of(access.width), text);
    return access.opcode == Opcode::Load ? fmt::format("{} {}", name_of(access.type), text) : text;
  }

  std::string address_text(const Instruction& access) const {
    std::string text = region_text(access.region()) + " [" + value_text(access.operands.at(0));
    const std::string index = value_text(access.operands.at(1));
    const bool has_index = index != "0";
    if (has_index) text += " + " + index;
    if (has_index || access.immediate != 0) text += fmt::format(" + {}", access.immediate);
    return text + ']';
  }

  std::string call_text(const Instruction& call) const {
    return symbols_.of(call.callee()) + '(' + values_text(call.arguments()) + ')';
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
    const Instruction& definition = function_[value];
    if (definition.opcode == Opcode::Constant) {
      return constant_text(definition.type, definition.immediate);
    }
    if (definition.opcode == Opcode::Address) {
      return (definition.type == Type::Ref ? "ref " : "") + symbols_.of(definition.data());
    }
    if (numbers_[value] == kUnnumbered) return fmt::format("%undefined{}", value.index());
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
  const Symbols& symbols_;
  FunctionId id_;
  const Function& function_;
  PrintOptions options_;
  IdVector<Value, uint32_t> numbers_;
};

// In quotes for Graphviz, with each line set to the left.
std::string dot_label(std::string_view lines) {
  std::string text = "\"";
  for (const char c : lines) {
    if (c == '\n' || c == '"' || c == '\\') text += '\\';
    text += c == '\n' ? 'l' : c;
  }
  return text + '"';
}

std::string dot_cluster(const Module& module, const Symbols& symbols, FunctionId id) {
  const Function& function = module.functions[id];
  const FunctionPrinter printer(module, symbols, id, {});
  const auto node = [&](Block block) { return fmt::format("f{}b{}", id.index(), block.index()); };
  std::string text = fmt::format("  subgraph cluster_{} {{\n    label={};\n", id.index(),
                                 dot_label(printer.heading()));
  for (const Block block : function.blocks.ids()) {
    text += fmt::format("    {} [label={}{}];\n", node(block), dot_label(printer.block_text(block)),
                        function[block].is_cold ? ", style=dashed" : "");
    for (const Edge& edge : function[block].successors) {
      text += fmt::format("    {} -> {};\n", node(block), node(edge.target));
    }
  }
  return text + "  }\n";
}

}  // namespace

std::string print(const Module& module, PrintOptions options) {
  const Symbols symbols(module);
  std::string text = declarations_text(module, symbols);
  for (const FunctionId id : module.functions.ids()) {
    if (!module.functions[id].has_body()) continue;
    if (!text.empty()) text += '\n';
    text += FunctionPrinter(module, symbols, id, options).definition();
  }
  return text;
}

std::string print(const Module& module, FunctionId function, PrintOptions options) {
  return FunctionPrinter(module, Symbols(module), function, options).definition();
}

std::string print_dot(const Module& module) {
  const Symbols symbols(module);
  std::string text = "digraph module {\n  node [shape=box, fontname=monospace];\n";
  for (const FunctionId id : module.functions.ids()) {
    if (module.functions[id].has_body()) text += dot_cluster(module, symbols, id);
  }
  return text + "}\n";
}

}  // namespace codegen::ir
