// A trap looks its return address up in a table of call sites. Each names a place, and each place
// names its function and the place that it was inlined at.

#include "aot/driver/runtime_interface.hpp"

#include <cstddef>
#include <utility>

#include "aot/support/unicode.hpp"
#include "codegen/ir/data_writer.hpp"
#include "runtime-lib/abi.hpp"

namespace aot::driver {
namespace {

using namespace codegen;

// Numbers the locations that calls have, and those that they were inlined at.
class PlaceTable {
 public:
  explicit PlaceTable(const ir::Module& module)
      : module_(module),
        indexes_(module.locations.size(), runtime::kNoPlace),
        name_offsets_(module.source_functions.size(), kNoName) {}

  uint32_t add(ir::LocationId id) {
    std::vector<ir::LocationId> unseen;
    for (auto next = id; next && index_of(next) == runtime::kNoPlace;
         next = module_.locations[next].inlined_at) {
      unseen.push_back(next);
    }
    for (; !unseen.empty(); unseen.pop_back()) {
      const ir::Location& location = module_.locations[unseen.back()];
      indexes_[unseen.back()] = places_.size();
      places_.push_back({name_of(location.function), location.line, location.instruction,
                         index_of(location.inlined_at)});
    }
    return index_of(id);
  }

  const std::vector<runtime::Place>& places() const { return places_; }
  const std::vector<char>& names() const { return names_; }

 private:
  static constexpr uint32_t kNoName = UINT32_MAX;

  uint32_t index_of(ir::LocationId id) const { return id ? indexes_[id] : runtime::kNoPlace; }

  uint32_t name_of(ir::SourceFunctionId function) {
    if (name_offsets_[function] == kNoName) {
      name_offsets_[function] = names_.size();
      const std::string name = support::printable(module_.source_functions[function].name);
      names_.insert(names_.end(), name.c_str(), name.c_str() + name.size() + 1);
    }
    return name_offsets_[function];
  }

  const ir::Module& module_;
  IdVector<ir::LocationId, uint32_t> indexes_;
  IdVector<ir::SourceFunctionId, uint32_t> name_offsets_;
  std::vector<runtime::Place> places_;
  std::vector<char> names_;
};

template <typename Row>
ir::DataId add_table(ir::Module& module, const char* name, const std::vector<Row>& rows) {
  static_assert(std::has_unique_object_representations_v<Row>, "padding is not deterministic");
  const auto* bytes = reinterpret_cast<const uint8_t*>(rows.data());
  return module.data.add({.name = name,
                          .bytes = {bytes, bytes + rows.size() * sizeof(Row)},
                          .alignment = alignof(Row)});
}

}  // namespace

x64::HeapInterface heap_interface() {
  return {.count_unit = runtime::kCountUnit,
          .size_granule = runtime::kSizeGranule,
          .min_size = runtime::kMinObjectSize,
          .max_inline_size = runtime::kMaxInlineSize,
          .next_offset = offsetof(runtime::FreeBlock, next),
          .free_lists = "atlas_free_lists",
          .allocate = "atlas_allocate",
          .refill_stub = "atlas_refill_stub",
          .destroy_stub = "atlas_destroy_stub"};
}

void add_program_info(ir::Module& module, const object::MachineCode& code, RuntimeFlags flags) {
  PlaceTable table(module);
  std::vector<runtime::CallSite> calls;
  calls.reserve(code.call_sites.size());
  for (const object::CallSite& call : code.call_sites) {
    calls.push_back({call.return_offset, table.add(call.location), call.frame_size});
  }

  using Info = runtime::ProgramInfo;
  ir::Data info{.name = "atlas_program_info",
                .bytes = std::vector<uint8_t>(sizeof(Info)),
                .linkage = ir::Linkage::Exported};
  info.pointers = {
      {offsetof(Info, code), ir::DataId()},
      {offsetof(Info, call_sites), add_table(module, "atlas_call_sites", calls)},
      {offsetof(Info, places), add_table(module, "atlas_places", table.places())},
      {offsetof(Info, names), add_table(module, "atlas_function_names", table.names())},
  };
  ir::put<uint32_t>(info, offsetof(Info, code_size), code.bytes.size());
  ir::put<uint32_t>(info, offsetof(Info, call_site_count), calls.size());
  ir::put(info, offsetof(Info, check_heap), flags.check_heap);
  ir::put(info, offsetof(Info, print_backtrace), flags.print_backtrace);
  module.data.add(std::move(info));
}

}  // namespace aot::driver
