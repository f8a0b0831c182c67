// The SVM front end, as the driver sees it.

#include <memory>
#include <utility>

#include "aot/driver/front_ends.hpp"
#include "aot/svm/binary.hpp"
#include "aot/svm/text_writer.hpp"
#include "aot/svm/translation/translate.hpp"

namespace aot::driver {
namespace {

class SvmSource final : public SourceProgram {
 public:
  explicit SvmSource(formats::Input input)
      : program_(formats::load_svm(input)),
        files_(input.files()),
        original_{input.format == formats::Format::SvmText ? ".svm" : ".svm.bin",
                  std::move(input.bytes)} {}

  Language language() const override { return {"SVM", ".svm.bin"}; }
  const std::vector<std::string>& files() const override { return files_; }
  Behaviour behaviour() const override { return {}; }
  std::string to_listing() const override { return svm::write_text(program_); }
  std::string to_binary() const override { return svm::write_binary(program_); }
  // The binary form has no lines.
  ProgramFile for_interpreter() const override { return original_; }
  codegen::ir::Module to_ir(Remarks* /*tags*/) override { return svm::translate(program_); }

  std::string describe_instruction(uint32_t index) const override {
    if (index >= program_.code.size()) return "(end of the code)";
    return svm::instruction_text(program_, index);
  }

 private:
  svm::Program program_;
  std::vector<std::string> files_;
  ProgramFile original_;
};

}  // namespace

std::unique_ptr<SourceProgram> open_svm(formats::Input input) {
  return std::make_unique<SvmSource>(std::move(input));
}

}  // namespace aot::driver
