#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <utility>

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"
#include "aot/support/diagnostics.hpp"

namespace aot::atlas {

// What the stages of the verifier share.
struct Verification {
  const Module& module;
  const SourceMap& map;
  support::Diagnostics diagnostics{};
  // Instructions whose effect on the stack is unknown, because of an error. They count as taking no
  // operands, so the checks go on past them and report only what is wrong whatever they take.
  std::set<uint32_t> opaque_instructions{};

  bool is_opaque(const Step& step) const { return opaque_instructions.contains(step.instruction); }

  // For an error that leaves no point in going on.
  [[noreturn]] void stop(support::Location location, std::string message) {
    diagnostics.error(std::move(location), std::move(message));
    throw diagnostics.as_error();
  }
};

}  // namespace aot::atlas
