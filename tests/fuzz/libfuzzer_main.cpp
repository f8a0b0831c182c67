// libFuzzer's entry points. It ignores options that start with two dashes, so --target=NAME is
// ours.
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string>
#include <string_view>

#include "tests/fuzz/targets/targets.hpp"

namespace {

const fuzz::Target* chosen_target = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  for (const std::string_view argument : std::span(*arguments, *count)) {
    for (const fuzz::Target& target : fuzz::all_targets()) {
      if (argument == "--target=" + std::string(target.name)) chosen_target = &target;
    }
  }
  if (chosen_target != nullptr) return 0;
  std::string usage = "expected --target=NAME, with one of:";
  for (const fuzz::Target& target : fuzz::all_targets()) (usage += ' ') += target.name;
  std::fprintf(stderr, "%s\n", usage.c_str());
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  fuzz::accepts(*chosen_target, {reinterpret_cast<const char*>(data), size});
  return 0;
}
