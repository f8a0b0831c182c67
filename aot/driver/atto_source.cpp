// The Atto front end, as the driver sees it.

#include <algorithm>
#include <memory>
#include <utility>

#include "aot/atto/listing.hpp"
#include "aot/atto/reader.hpp"
#include "aot/atto/translation/translate.hpp"
#include "aot/driver/front_ends.hpp"

namespace aot::driver {
namespace {

class AttoSource final : public SourceProgram {
 public:
  explicit AttoSource(formats::Input input)
      : program_(atto::read_ato(input.name, input.bytes)),
        files_(input.files()),
        bytes_(std::move(input.bytes)) {
    uint32_t word_count = 0;
    for (const atto::Code& code : program_.codes) code_ends_.push_back(word_count += code.size());
  }

  Language language() const override { return {"Atto", ".ato"}; }
  const std::vector<std::string>& files() const override { return files_; }
  std::string to_listing() const override { return atto::write_listing(program_); }
  std::string to_binary() const override { return bytes_; }
  codegen::ir::Module to_ir(Remarks* /*tags*/) override { return atto::translate(program_); }

  Behaviour behaviour() const override { return {.reads_input = atto::may_read_input(program_)}; }

  std::string describe_instruction(uint32_t index) const override {
    const auto end = std::ranges::upper_bound(code_ends_, index);
    if (end == code_ends_.end()) return "(entry and exit)";
    const auto code = static_cast<uint32_t>(end - code_ends_.begin());
    return atto::instruction_text(program_, code, index - (*end - program_.codes[code].size()));
  }

 private:
  atto::Program program_;
  std::vector<std::string> files_;
  std::string bytes_;
  std::vector<uint32_t> code_ends_;  // Counting the words of all codes.
};

}  // namespace

std::unique_ptr<SourceProgram> open_atto(formats::Input input) {
  return std::make_unique<AttoSource>(std::move(input));
}

}  // namespace aot::driver
