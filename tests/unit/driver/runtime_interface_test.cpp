#include "aot/driver/runtime_interface.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <cstring>

#include "runtime-lib/abi.hpp"

namespace aot::driver {
namespace {

template <typename Row>
Row row_of(const codegen::ir::Module& module, std::string_view table, size_t index = 0) {
  const auto data = std::ranges::find(module.data, table, &codegen::ir::Data::name);
  REQUIRE(data != module.data.end());
  REQUIRE(data->bytes.size() >= (index + 1) * sizeof(Row));
  Row row{};
  std::memcpy(&row, &data->bytes[index * sizeof(Row)], sizeof(Row));
  return row;
}

TEST_CASE("the runtime is told the flags, and each call's place and callers") {
  codegen::ir::Module module;
  const auto function = module.source_functions.add({"f"});
  const auto outer = module.locations.add({function, 7});
  const auto inner = module.locations.add({function, 9, 0, outer});
  codegen::object::MachineCode code;
  code.call_sites = {{5, inner, 16}, {10, {}, 16}};
  add_program_info(module, code, {.check_heap = true});

  const auto info = row_of<runtime::ProgramInfo>(module, "atlas_program_info");
  CHECK(info.check_heap);
  CHECK_FALSE(info.print_backtrace);
  CHECK(info.call_site_count == 2);
  const auto call = row_of<runtime::CallSite>(module, "atlas_call_sites");
  const auto place = row_of<runtime::Place>(module, "atlas_places", call.place);
  CHECK(place.line == 9);
  CHECK(row_of<runtime::Place>(module, "atlas_places", place.inlined_at).line == 7);
  CHECK(row_of<runtime::CallSite>(module, "atlas_call_sites", 1).place == runtime::kNoPlace);
}

}  // namespace
}  // namespace aot::driver
