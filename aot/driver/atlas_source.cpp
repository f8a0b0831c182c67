#include "aot/driver/atlas_source.hpp"

#include <set>

#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/inference/field_counts.hpp"
#include "aot/atlas/inference/tag_remarks.hpp"
#include "aot/atlas/listing/writer.hpp"
#include "aot/atlas/steps.hpp"
#include "aot/atlas/translation/translate.hpp"

namespace aot::driver {
namespace {

std::set<atlas::Builtin> builtins_called(const atlas::Program& program) {
  std::set<atlas::Builtin> called;
  for_each_step(program, [&](const atlas::Step& step) {
    if (step.operation != atlas::Operation::CallBuiltin) return;
    called.insert(static_cast<atlas::Builtin>(step.operand));
  });
  return called;
}

}  // namespace

Behaviour AtlasSource::behaviour() const {
  using enum atlas::Builtin;
  const std::set<atlas::Builtin> called = builtins_called(loaded_.program);
  return {.reads_input = called.contains(Input),
          .changes_files = called.contains(WriteFile) || called.contains(RemoveFile),
          .varies_between_runs = called.contains(Now) || called.contains(Random),
          .calls_foreign_code = !loaded_.program.foreign_functions.empty()};
}

std::string AtlasSource::to_listing() const {
  return atlas::write_listing(loaded_.module);
}

std::string AtlasSource::to_binary() const {
  return atlas::write_abc(loaded_.module);
}

codegen::ir::Module AtlasSource::to_ir() {
  atlas::infer_field_counts(loaded_.program);
  return atlas::translate(atlas::Inference(loaded_.program));
}

std::string AtlasSource::describe_instruction(uint32_t index) const {
  if (index >= loaded_.module.code.size()) return "(end of the code)";
  return atlas::instruction_text(loaded_.module, index);
}

std::vector<support::Remark> AtlasSource::explain_tags() const {
  return atlas::explain_tags(atlas::Inference(loaded_.program));
}

}  // namespace aot::driver
