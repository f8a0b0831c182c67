#include "aot/atlas/translation/static_strings.hpp"

#include <cstddef>
#include <utility>

#include "codegen/ir/data_writer.hpp"
#include "runtime-lib/abi.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace aot::atlas {
namespace {

using runtime::ObjectKind;
using runtime::String;
using runtime::WideText;

// It is writable because its count changes.
codegen::ir::Data immortal_object(const std::string& name, ObjectKind kind) {
  codegen::ir::Data object{.name = name, .is_writable = true};
  put(object, 0, runtime::kImmortalCount | make_header(kind));
  return object;
}

codegen::ir::Data wide_text(const std::string& name, std::string_view text, uint64_t length) {
  codegen::ir::Data wide = immortal_object(name + ".wide", ObjectKind::WideText);
  put(wide, offsetof(WideText, length), length);
  put(wide, offsetof(WideText, utf8_size), uint64_t{text.size()});
  while (const auto code_point = runtime::text::take_code_point(text)) {
    append(wide, *code_point);
  }
  return wide;
}

}  // namespace

codegen::ir::DataId add_static_string(codegen::ir::Module& module, const std::string& name,
                                      std::string_view text) {
  const uint64_t length = runtime::text::count_code_points(text).value();
  codegen::ir::Data string = immortal_object(name, ObjectKind::String);
  put(string, offsetof(String, length), length);
  string.bytes.resize(sizeof(String));
  if (length == text.size()) {
    string.bytes.insert(string.bytes.end(), text.begin(), text.end());
  } else {
    string.zeros = length;
    string.pointers.push_back(
        {offsetof(String, wide), module.data.add(wide_text(name, text, length))});
  }
  return module.data.add(std::move(string));
}

}  // namespace aot::atlas
