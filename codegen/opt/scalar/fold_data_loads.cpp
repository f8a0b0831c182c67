// Data keeps its first content if it is read-only, or in a region that is immutable or that nothing
// in the program writes.
#include <optional>

#include "codegen/ir/rewrite.hpp"
#include "codegen/opt/analysis/effects.hpp"
#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

// None if it is not known before linking.
ir::Value read_data(ir::Function& function, const ir::Data& data, uint64_t offset,
                    const Term& load) {
  const uint64_t size = size_in_bytes(load.type, load.width);
  const uint64_t total = data.bytes.size() + data.zeros;
  if (is_vector(load.type) || offset > total || size > total - offset) return {};
  for (const ir::DataPointer& pointer : data.pointers) {
    if (pointer.offset >= offset + size || offset >= pointer.offset + sizeof(uint64_t)) continue;
    const bool is_whole =
        pointer.offset == offset && size == sizeof(uint64_t) && !is_float(load.type);
    if (!is_whole || !pointer.target || pointer.addend != 0) return {};
    return function.address(load.type, pointer.target);
  }
  uint64_t bits = 0;
  for (uint64_t index = 0; index < size && offset + index < data.bytes.size(); ++index) {
    bits |= uint64_t{data.bytes[offset + index]} << 8 * index;
  }
  if (load.type == ir::Type::Ref && bits != 0) return {};
  return function.constant(load.type, ir::extend(bits, load.width));
}

RegionSet regions_ever_written(const ir::Module& module) {
  const ModuleEffects effects(module);
  RegionSet written;
  for (const ir::FunctionId id : module.functions.ids()) {
    if (module.functions[id].linkage == ir::Linkage::Exported) written |= effects.of(id).writes;
  }
  return written;
}

ir::Value fold_load(const ir::Module& module, const RegionSet& written, ir::Function& function,
                    ir::Value value) {
  const Term load(function, value);
  if (load.opcode != ir::Opcode::Load || function[load.a].opcode != ir::Opcode::Address) return {};
  const ir::Data& data = module.data[function[load.a].data()];
  const ir::Region region = function[value].region();
  const bool may_change =
      data.is_writable && !module.regions[region].is_immutable && written.may_contain(region);
  const std::optional<int64_t> index = function.constant_bits(load.b);
  if (may_change || data.linkage != ir::Linkage::Internal || !index) return {};
  return read_data(function, data, wrapping_add(*index, function[value].immediate), load);
}

}  // namespace

bool fold_data_loads(ir::Module& module) {
  const RegionSet written = regions_ever_written(module);
  bool changed = false;
  for (ir::Function& function : module.functions) {
    changed |= rewrite_instructions(function, [&](ir::Builder& /*builder*/, ir::Value value) {
      return fold_load(module, written, function, value);
    });
  }
  return changed;
}

}  // namespace codegen::opt
