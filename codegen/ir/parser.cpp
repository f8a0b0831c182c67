// Reads the IR's text in two sweeps: declarations first and then bodies, so that any name may be
// used before its definition.
#include "codegen/ir/parser.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "codegen/ir/body_parser.hpp"

namespace codegen::ir {
namespace {

class ModuleParser {
 public:
  explicit ModuleParser(std::string_view text) {
    for (size_t number = 1; !text.empty(); ++number) {
      const size_t length = std::min(text.find('\n'), text.size());
      Scanner line(text.substr(0, length), number);
      if (!line.at_end()) lines_.push_back(line);
      text.remove_prefix(std::min(length + 1, text.size()));
    }
  }

  Module parse() {
    while (next_ < lines_.size()) declare(lines_[next_++]);
    for (auto& [id, line] : data_lines_) read_data(line, module().data[id]);
    if (trap_line_) {
      module().stack_overflow_trap = context_.functions.find(*trap_line_, trap_line_->symbol());
    }
    for (const auto& [id, parameters, lines] : bodies_) {
      parse_body(context_, module().functions[id], parameters, lines);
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
      line.list([&] { module().regions[context_.read_region(line)].is_immutable = true; });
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
    line.parenthesised_list([&] {
      if (line.accept("%")) {
        line.word();
        line.expect(":");
      }
      signature.parameters.push_back(line.type());
    });
    if (line.accept("->")) line.list([&] { signature.results.push_back(line.type()); });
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
        line.list([&] { effects.writes.push_back(context_.read_region(line)); });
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
