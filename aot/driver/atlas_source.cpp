// The Atlas77 front end, as the driver sees it.

#include <memory>
#include <set>
#include <utility>

#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/inference/field_counts.hpp"
#include "aot/atlas/inference/tag_remarks.hpp"
#include "aot/atlas/listing/writer.hpp"
#include "aot/atlas/steps.hpp"
#include "aot/atlas/translation/translate.hpp"
#include "aot/driver/front_ends.hpp"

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

class AtlasSource final : public SourceProgram {
 public:
  explicit AtlasSource(atlas::LoadedProgram loaded) : loaded_(std::move(loaded)) {}

  Language language() const override { return {"Atlas77", ".abc"}; }
  const std::vector<std::string>& files() const override { return loaded_.files; }
  std::string to_listing() const override { return atlas::write_listing(loaded_.module); }
  std::string to_binary() const override { return atlas::write_abc(loaded_.module); }

  Behaviour behaviour() const override {
    using enum atlas::Builtin;
    const std::set<atlas::Builtin> called = builtins_called(loaded_.program);
    return {.reads_input = called.contains(Input),
            .changes_files = called.contains(WriteFile) || called.contains(RemoveFile),
            .varies_between_runs = called.contains(Now) || called.contains(Random),
            .calls_foreign_code = !loaded_.program.foreign_functions.empty()};
  }

  codegen::ir::Module to_ir(Remarks* tags) override {
    atlas::infer_field_counts(loaded_.program);
    const atlas::Inference inference(loaded_.program);
    if (tags != nullptr) *tags = atlas::explain_tags(inference);
    return atlas::translate(inference);
  }

  std::string describe_instruction(uint32_t index) const override {
    return atlas::instruction_text(loaded_.module, index);
  }

 private:
  atlas::LoadedProgram loaded_;
};

}  // namespace

std::unique_ptr<SourceProgram> open_atlas(formats::Input input,
                                          const std::vector<std::string>& externs) {
  return std::make_unique<AtlasSource>(formats::load_atlas(std::move(input), externs));
}

}  // namespace aot::driver
