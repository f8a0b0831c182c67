// What each statement contributes to the flow of values.
#include "aot/atlas/inference/flow_constraints.hpp"

#include <unordered_map>
#include <utility>
#include <vector>

#include "aot/atlas/builtins.hpp"

namespace aot::atlas {
namespace {

class FlowConstraints {
 public:
  FlowConstraints(Flow& flow, const ValueGraph& graph)
      : flow_(flow), graph_(graph), struct_shapes_(graph.program.structs.size()) {}

  void add_all() {
    for (const FunctionGraph& function : graph_.functions) {
      for (const GraphBlock& block : function.blocks) {
        for (const Statement& statement : block.statements) add(statement, function);
        for (const Exit& exit : block.exits) {
          connect(exit.arguments, function.blocks[exit.target].merges);
        }
      }
    }
  }

  // Lets unit into each cell that some fresh array or struct may show unwritten. A record's fields
  // are all known only once the rest has been solved.
  void add_fresh_units(const InitialisedFields& initialised) {
    std::map<ShapeId, FieldSet> exposed_fields;
    for (const auto& [object, kind] : fresh_objects_) {
      const auto found = initialised.find(object);
      exposed_fields[flow_.shape_of(object, kind)] |=
          found == initialised.end() ? kAllFields : ~found->second;
    }
    for (const auto& [shape, exposed] : exposed_fields) {
      if (flow_[shape].content && exposed[0]) flow_.add_kinds(flow_[shape].content, Kind::Unit);
      for (const auto& [field, cell] : flow_[shape].members) {
        if (field >= exposed.size() || exposed[field]) {
          flow_.add_kinds(flow_[cell].content, Kind::Unit);
        }
      }
    }
  }

 private:
  void connect(const std::vector<ValueId>& sources, const std::vector<ValueId>& targets) {
    for (size_t i = 0; i < sources.size(); ++i) flow_.add_edge(sources[i], targets[i]);
  }

  // The value may be of this kind. Strings, arrays and references always get a content, so that
  // later stages need not ask.
  void produce(ValueId value, Kind kind) {
    flow_.add_kinds(value, kind);
    if (kind == Kind::Struct || kind == Kind::Function) {
      flow_.make_shape_of(value, kind);
    } else if (kHeapKinds.contains(kind)) {
      content(value, kind);
    }
  }

  void produce_reference(ValueId value, ShapeId cell) {
    flow_.give_shape(value, Kind::Reference, cell);
    produce(value, Kind::Reference);
  }

  ValueId content(ValueId value, Kind kind) {
    return flow_.make_content(flow_.make_shape_of(value, kind));
  }
  ValueId elements(const Statement& indexing) {
    return content(indexing.inputs[kContainerInput], Kind::Array);
  }
  ShapeId member(ValueId value, Kind kind, uint64_t key) {
    return flow_.make_member(flow_.make_shape_of(value, kind), key);
  }
  ValueId field(ValueId structure, uint32_t number) {
    return flow_.make_content(member(structure, Kind::Struct, number));
  }
  ValueId signature_part(ValueId function, size_t argument_count, size_t position) {
    return flow_.make_content(
        member(function, Kind::Function, signature_member(argument_count, position)));
  }

  void add(const Statement& statement, const FunctionGraph& function) {
    const std::vector<ValueId>& in = statement.inputs;
    const ValueId out = statement.result;
    switch (statement.action) {
      case Action::Perform: return add_operation(statement, function);
      case Action::Unit: return produce(out, Kind::Unit);
      case Action::Copy: return flow_.add_edge(in[0], out);
      case Action::Follow: return flow_.add_follower(in[0], out);
      case Action::Expect: return flow_.add_edge(in[0], out, statement.type);
      case Action::Read: return produce(out, statement.type);
      case Action::Bind:
      case Action::CheckIndex: return;
      case Action::NewCell:
        produce(out, Kind::Reference);
        if (!in.empty()) flow_.add_edge(in[0], content(out, Kind::Reference));
    }
  }

  void add_operation(const Statement& statement, const FunctionGraph& function) {
    const std::vector<ValueId>& in = statement.inputs;
    const ValueId out = statement.result;
    const uint32_t operand = statement.operand;
    switch (statement.operation) {
      case Operation::LoadConstant: return add_constant(statement);
      case Operation::NewArray:
        fresh_objects_.emplace_back(out, Kind::Array);
        return produce(out, Kind::Array);
      case Operation::LoadElement: return flow_.add_edge(elements(statement), out);
      case Operation::StoreElement: return flow_.add_edge(in[kStoredInput], elements(statement));
      case Operation::ElementAddress:
        return produce_reference(out, flow_.make_shape_of(in[kContainerInput], Kind::Array));
      case Operation::NewStruct: return add_new_struct(out, operand);
      case Operation::LoadField: return flow_.add_edge(field(in[0], operand), out);
      case Operation::StoreField: return flow_.add_edge(in[1], field(in[0], operand));
      case Operation::FieldAddress:
        return produce_reference(out, member(in[0], Kind::Struct, operand));
      case Operation::LoadIndirect:
        flow_.add_edge(in[0], out, kContainerKinds);
        return flow_.add_edge(content(in[0], Kind::Reference), out);
      case Operation::StoreIndirect: return flow_.add_edge(in[1], content(in[0], Kind::Reference));
      case Operation::StoreChar:
        return flow_.add_edge(in[kStoredInput], content(in[kContainerInput], Kind::String));
      case Operation::Call:
        connect(in, graph_.functions[operand].parameters);
        return flow_.add_edge(graph_.functions[operand].result, out);
      case Operation::CallIndirect:
        for (size_t i = 0; i < operand; ++i) {
          flow_.add_edge(in[i], signature_part(in.back(), operand, i));
        }
        return flow_.add_edge(signature_part(in.back(), operand, operand), out);
      case Operation::CallBuiltin: return add_builtin(statement);
      case Operation::CallForeign: {
        const Kind result = graph_.program.foreign_functions[operand].result;
        if (result == Kind::String) produce(out, Kind::Unit);
        return produce(out, result);
      }
      case Operation::Return: return flow_.add_edge(in[0], function.result);
      default:
        if (out) produce(out, *signature_of(statement.operation, statement.type).result);
    }
  }

  // The first load of a function ties its parameters and result to the value's shape. Later loads
  // are copies of the first.
  void add_constant(const Statement& statement) {
    produce(statement.result, statement.type);
    if (statement.type != Kind::Function) return;
    const uint32_t index = function_index(graph_.program.constants[statement.operand]);
    const auto [first, is_new] = function_constants_.try_emplace(index, statement.result);
    if (!is_new) return flow_.add_edge(first->second, statement.result);

    const FunctionGraph& target = graph_.functions[index];
    const size_t count = target.parameters.size();
    for (size_t i = 0; i < count; ++i) {
      flow_.add_edge(signature_part(statement.result, count, i), target.parameters[i]);
    }
    flow_.add_edge(target.result, signature_part(statement.result, count, count));
  }

  void add_new_struct(ValueId object, uint32_t type) {
    produce(object, Kind::Struct);
    fresh_objects_.emplace_back(object, Kind::Struct);
    ShapeId& shape = struct_shapes_[type];
    if (!shape) shape = flow_.shape_of(object, Kind::Struct);
    flow_.give_shape(object, Kind::Struct, shape);
  }

  void add_builtin(const Statement& statement) {
    const std::vector<ValueId>& in = statement.inputs;
    const ValueId out = statement.result;
    switch (const auto builtin = static_cast<Builtin>(statement.operand)) {
      case Builtin::Panic: return;
      case Builtin::Memcpy:
      case Builtin::Slice: return flow_.add_edge(in[0], out);
      case Builtin::Split:
      case Builtin::ReadDir:
        produce(out, Kind::Array);
        return produce(content(out, Kind::Array), Kind::String);
      case Builtin::ToChars:
        produce(out, Kind::Array);
        return produce(content(out, Kind::Array), Kind::Char);
      case Builtin::Now:
        produce(out, Kind::Struct);
        for (uint32_t i = 0; i < kTimeFieldCount; ++i) produce(field(out, i), Kind::Int64);
        return;
      default: return produce(out, *builtin_info(builtin).signature.result);
    }
  }

  Flow& flow_;
  const ValueGraph& graph_;
  std::vector<ShapeId> struct_shapes_;
  std::unordered_map<uint32_t, ValueId> function_constants_;
  std::vector<std::pair<ValueId, Kind>> fresh_objects_;
};

}  // namespace

Flow infer_flow(const ValueGraph& graph, const InitialisedFields& initialised) {
  Flow flow(graph.value_count);
  FlowConstraints constraints(flow, graph);
  constraints.add_all();
  flow.solve();
  constraints.add_fresh_units(initialised);
  flow.solve();
  return flow;
}

}  // namespace aot::atlas
