#pragma once

#include "aot/atlas/load.hpp"
#include "aot/driver/source_program.hpp"

namespace aot::driver {

// The Atlas77 front end, as the driver sees it.
class AtlasSource final : public SourceProgram {
 public:
  explicit AtlasSource(atlas::LoadedProgram loaded) : loaded_(std::move(loaded)) {}

  Language language() const override { return {"Atlas77", ".abc"}; }
  const std::vector<std::string>& files() const override { return loaded_.files; }
  Behaviour behaviour() const override;
  std::string to_listing() const override;
  std::string to_binary() const override;
  codegen::ir::Module to_ir() override;
  std::string describe_instruction(uint32_t index) const override;
  std::vector<support::Remark> explain_tags() const override;

 private:
  atlas::LoadedProgram loaded_;
};

}  // namespace aot::driver
