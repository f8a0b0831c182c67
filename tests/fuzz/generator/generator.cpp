// A module is written bottom up: the functions that function values may name, then the types with
// their constructors, then functions that call those before them, and last `main`.

#include "tests/fuzz/generator/generator.hpp"

#include <fmt/core.h>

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
    const Type& type = world_.add_type({Kind::Function, callback.result, callback.parameters});
    world_.palette.insert(world_.palette.end(), 3, &type);
  }

  void add_type() {
    const unsigned roll = random_.below(10);
    const Type& inner = random_.percent(25) ? *world_.palette.back() : world_.any_type();
    const Type& type = roll < 4   ? world_.array_of(inner)
                       : roll < 6 ? world_.reference_to(inner)
                                  : add_struct();
    world_.palette.insert(world_.palette.end(), 2, &type);
  }

  const Type& add_struct() {
    const auto number = static_cast<unsigned>(world_.sketch.structs.size());
    const Type& type = world_.add_type(
        {Kind::Struct, nullptr, some_types(random_.between(1, 4)), number, random_.percent(35)});
    std::string declaration = fmt::format("S{} @{}", number, number);
    if (random_.percent(50)) {
      declaration += fmt::format(" fields {}", type.first_member_field() + type.members.size());
    }
    world_.sketch.structs.push_back(declaration);

    Callee constructor{fmt::format("new{}", number), type.members};
    constructor.parameters.insert(constructor.parameters.begin(), &type);
    define(constructor, [&](FunctionWriter& writer) { return writer.write_constructor(type); });
    return type;
  }

  void add_function() {
    Callee callee = new_signature();
    if (random_.percent(30)) return add_recursive(std::move(callee));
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
    if (random_.percent(25)) {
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
