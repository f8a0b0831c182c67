#include "tests/runtime/scenario.hpp"

#include <fcntl.h>

#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/core/trap.hpp"
#include "runtime-lib/heap/destroy.hpp"
#include "runtime-lib/text/parse.hpp"
#include "runtime-lib/text/unicode.hpp"

namespace runtime {
namespace {

constexpr CellFormat kObjectCell{true, 0, false, false, Kind::Unit};
constexpr Field kNodeFields[] = {{8, kObjectCell}, {16, kObjectCell}};
constexpr uint32_t kNodeOffsets[] = {8, 16};

constexpr Layout node_layout(bool may_be_in_cycle) {
  return {kNodeFields, kNodeOffsets, 2, 2, sizeof(test::Node), {}, may_be_in_cycle};
}

constexpr Layout array_layout(CellFormat element) {
  return {nullptr, nullptr, 0, 0, element.size(), element, element.has_object};
}

}  // namespace

const bool atlas_may_form_cycles = true;
const Layout atlas_layouts[] = {
    node_layout(true),
    node_layout(false),
    array_layout({false, 1, false, false, Kind::UInt8}),
    array_layout(kObjectCell),
    array_layout({false, 4, false, false, Kind::Char}),
    array_layout({false, 4, false, true, Kind::Unit}),
    array_layout({true, 8, false, true, Kind::Unit}),
};

int64_t atlas_main() {
  String* name = atlas_input();
  const test::Scenario* scenario = test::find_heap_scenario(ascii_view(name));
  if (scenario == nullptr) scenario = test::find_call_scenario(ascii_view(name));
  test::expect(scenario != nullptr);
  test::drop(name);
  scenario->run();
  return 0;
}

namespace test {

void expect(bool condition, int line) {
  if (condition) return;
  begin_report("failed at line ");
  report(int64_t{line});
  end_report(1);
}

Node* make_node(void* left, void* right, LayoutName layout) {
  auto* node = as<Node>(allocate_block(sizeof(Node)));
  *node = {make_header(ObjectKind::Struct, layout), as<Object>(left), as<Object>(right)};
  return node;
}

void drop(void* object) {
  if (object != nullptr) release(as<Object>(object));
}

// getrusage would count the parent's memory too, up to the exec.
uint64_t peak_memory() {
  char bytes[4 * kKiB];
  const int descriptor = system_call(SYS_open, "/proc/self/status", O_RDONLY);
  std::string_view status(bytes, read_some(descriptor, bytes, sizeof bytes));
  constexpr std::string_view kLabel = "VmHWM:";
  status.remove_prefix(status.find(kLabel) + kLabel.size());
  status.remove_suffix(status.size() - status.find("kB"));
  return *text::parse_unsigned(text::trim(status)) / kKiB;
}

}  // namespace test
}  // namespace runtime
