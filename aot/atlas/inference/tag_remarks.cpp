#include "aot/atlas/inference/tag_remarks.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

namespace aot::atlas {
namespace {

std::string alternatives(KindSet kinds) {
  std::string text;
  int remaining = kinds.size();
  for (const Kind kind : kinds) {
    text += kind_name(kind);
    --remaining;
    if (remaining > 0) text += remaining == 1 ? " or " : ", ";
  }
  return text;
}

class TagRemarks {
 public:
  explicit TagRemarks(const Inference& inference)
      : inference_(inference), flow_(inference.flow()) {}

  std::vector<support::Remark> collect() {
    for (uint32_t index = 0; index < inference_.graph().functions.size(); ++index) {
      function_ = &inference_.program().functions[index];
      inspect(inference_.graph().functions[index]);
    }
    return std::move(remarks_);
  }

 private:
  void inspect(const FunctionGraph& graph) {
    if (graph.blocks.empty()) return;
    const Step& start = function_->blocks[0].steps[0];
    for (size_t i = 0; i < graph.parameters.size(); ++i) {
      note(graph.parameters[i], start, fmt::format("argument {}", i));
    }
    note(graph.result, start, "the result");
    for (const GraphBlock& block : graph.blocks) {
      for (const ValueId merge : block.merges) {
        note(merge, *block.statements[0].origin, "a value that arrives here by several paths");
      }
      for (const Statement& statement : block.statements) inspect(statement);
    }
  }

  void inspect(const Statement& statement) {
    const auto shape = [&](Kind kind) -> const Shape& {
      return flow_[flow_.shape_of(statement.result, kind)];
    };
    if (statement.action == Action::NewCell) {
      note(shape(Kind::Reference).content, *statement.origin, "a slot whose address is taken");
    } else if (statement.performs(Operation::NewArray)) {
      note(shape(Kind::Array).content, *statement.origin, "each element of this array");
    } else if (statement.performs(Operation::NewStruct)) {
      const std::string& name = inference_.program().structs[statement.operand].name;
      for (const auto& [field, cell] : shape(Kind::Struct).members) {
        note(flow_[cell].content, *statement.origin, fmt::format("field {} of {}", field, name));
      }
    }
  }

  // An object that may be missing is only a pointer that may be null.
  void note(ValueId value, const Step& step, const std::string& subject) {
    const KindSet kinds = flow_.kinds(value);
    const bool mixes_objects = kinds.has_any(kHeapKinds) && (kinds - Kind::Unit).size() > 1;
    if (!inference_.needs_tag(value) && !mixes_objects) return;
    remarks_.push_back({function_->name, step.line, step.instruction,
                        fmt::format("{} keeps a tag: it may be {}", subject, alternatives(kinds))});
  }

  const Inference& inference_;
  const Flow& flow_;
  const Function* function_ = nullptr;
  std::vector<support::Remark> remarks_;
};

}  // namespace

std::vector<support::Remark> explain_tags(const Inference& inference) {
  return TagRemarks(inference).collect();
}

}  // namespace aot::atlas
