// A module is written bottom up: the functions that function values may name, then the types with
// their constructors, then functions that call those before them, and last `main`.

#include "tests/fuzz/generator/generator.hpp"

#include <fmt/core.h>

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {
namespace {

constexpr uint64_t kCallsPerRecursion = 12;

class ModuleWriter {
 public:
  explicit ModuleWriter(uint64_t seed) : world_(seed), random_(world_.random) {}

  Sketch write() && {
    if (random_.percent(25)) add_callbacks();
    for (unsigned count = random_.between(1, 6); count > 0; --count) add_type();
    for (unsigned count = random_.below(4); count > 0; --count) add_function();
    world_.sketch.code.emplace_back("main:");
    const Callee main{"main", {}};
    FunctionWriter(world_, main).write_main();
    return std::move(world_.sketch);
  }

 private:
  std::vector<const Type*> some_types(unsigned count) {
    std::vector<const Type*> types(count);
    for (const Type*& type : types) type = &world_.any_type();
    return types;
  }

  // Some signatures have more parameters than there are registers to pass them in.
  Callee new_signature() {
    const unsigned count = random_.percent(12) ? random_.between(7, 16) : random_.between(1, 4);
    return {fmt::format("f{}", function_count_), some_types(count), &world_.any_type()};
  }

  // Of numbers, and of structs that might be passed and returned in registers.
  Callee tiny_signature() {
    const auto some_type = [&] {
      const bool is_struct = !world_.structs.empty() && random_.percent(50);
      return is_struct ? random_.pick(world_.structs) : &world_.number_type();
    };
    return {.name = fmt::format("f{}", function_count_),
            .parameters = {some_type()},
            .result = some_type(),
            .is_tiny = true};
  }

  uint64_t define(const Callee& callee, const std::function<uint64_t(FunctionWriter&)>& body) {
    Sketch& sketch = world_.sketch;
    const size_t begin = sketch.code.size();
    sketch.code.push_back(fmt::format("function {} @{} args {}", callee.name, function_count_++,
                                      callee.parameters.size()));
    FunctionWriter writer(world_, callee);
    const uint64_t cost = body(writer);
    sketch.fragments.push_back({begin, sketch.code.size()});
    return cost;
  }

  void add_plain(Callee callee) {
    callee.cost = define(callee, &FunctionWriter::write_plain);
    world_.callees.push_back(std::move(callee));
  }

  // They are written before any function type exists, so they make no indirect calls.
  void add_callbacks() {
    Callee callback = new_signature();
    world_.callback_count = random_.between(1, 3);
    while (function_count_ < world_.callback_count) {
      callback.name = fmt::format("f{}", function_count_);
      add_plain(callback);
    }
    world_.callback_type = &world_.add_type({Kind::Function, callback.result, callback.parameters});
    world_.palette.insert(world_.palette.end(), 3, world_.callback_type);
  }

  void add_type() {
    const unsigned roll = random_.below(10);
    const Type& inner = random_.percent(25) ? *world_.palette.back() : world_.any_type();
    const Type& type = roll < 4   ? world_.array_of(inner)
                       : roll < 6 ? world_.reference_to(inner)
                                  : add_struct();
    world_.palette.insert(world_.palette.end(), 2, &type);
  }

  Type new_struct_type() {
    Type type{Kind::Struct, nullptr, some_types(random_.between(1, 4))};
    type.number = static_cast<unsigned>(world_.structs.size());
    type.is_linked = random_.percent(35);
    if (world_.structs.empty() || random_.percent(50)) return type;

    // A last member of the base's type lets an object hold itself, or a shorter one.
    type.base = random_.pick(world_.structs);
    type.is_linked = type.base->is_linked;
    type.members = {type.members.front(), type.base};
    type.members.insert(type.members.begin(), type.base->members.begin(), type.base->members.end());
    return type;
  }

  const Type& add_struct() {
    const Type& type = world_.add_type(new_struct_type());
    std::string declaration = fmt::format("struct S{0} @{0}", type.number);
    if (random_.percent(50)) {
      declaration += fmt::format(" fields {}", type.first_member_field() + type.members.size());
    }
    world_.sketch.code.push_back(declaration);

    Callee constructor{fmt::format("new{}", type.number), type.members};
    constructor.parameters.insert(constructor.parameters.begin(), &type);
    define(constructor, [&](FunctionWriter& writer) { return writer.write_constructor(type); });
    world_.structs.push_back(&type);
    return type;
  }

  void add_function() {
    if (random_.percent(30)) return add_recursive(tiny_signature());
    Callee callee = new_signature();
    if (random_.percent(25)) return add_recursive(std::move(callee));
    if (random_.percent(20)) callee.result = nullptr;
    add_plain(std::move(callee));
  }

  void add_recursive(Callee callee) {
    callee.is_recursive = true;
    callee.parameters.insert(callee.parameters.begin(), &world_.basic(Kind::Int64));
    const auto define_calling = [&](const Callee& caller, const Callee& called) {
      return define(caller, [&](FunctionWriter& writer) { return writer.write_recursive(called); });
    };
    Callee partner = callee;
    if (!callee.is_tiny && random_.percent(35)) {
      partner.name += "_partner";
      callee.cost = define_calling(partner, callee);
    }
    callee.cost = (callee.cost + define_calling(callee, partner)) * kCallsPerRecursion;
    world_.callees.push_back(std::move(callee));
  }

  World world_;
  Random& random_;
  unsigned function_count_ = 0;
};

}  // namespace

Sketch generate(uint64_t seed) {
  return ModuleWriter(seed).write();
}

}  // namespace fuzz
