#include "aot/atlas/listing/externs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "aot/atlas/limits.hpp"

namespace aot::atlas {
namespace {

Kind read_extern_type(Scanner& scanner, KindSet allowed, std::string_view user) {
  if (scanner.peek_word().empty()) scanner.fail_expected("a type");
  return scanner.type_named(scanner.word(), allowed, user);
}

std::vector<Kind> read_parameters(Scanner& scanner) {
  std::vector<Kind> types;
  scanner.expect("(");
  if (scanner.accept(")")) return types;
  do {
    if (types.size() == kMaxArguments) {
      scanner.fail(scanner.peek_word(), support::too_many("parameters", kMaxArguments));
    }
    types.push_back(read_extern_type(scanner, kForeignParameterTypes, "a parameter"));
  } while (scanner.accept(","));
  if (!scanner.accept(")")) scanner.fail_expected("',' or ')'");
  return types;
}

// Unit may be written as `unit`, as `()`, or by leaving the result out.
Kind read_result(Scanner& scanner) {
  if (scanner.at_line_end()) return Kind::Unit;
  scanner.expect("->");
  if (!scanner.accept("(")) return read_extern_type(scanner, kForeignResultTypes, "a result");
  scanner.expect(")");
  return Kind::Unit;
}

}  // namespace

ForeignFunction read_extern(Scanner& scanner) {
  if (!is_c_identifier(scanner.peek_word())) scanner.fail_expected("the name of a C function");
  return {std::string(scanner.word()), read_parameters(scanner), read_result(scanner)};
}

void declare_extern(Module& module, const support::SourceText& declaration) {
  Scanner scanner(declaration);
  const std::string_view name = scanner.peek_word();
  ForeignFunction function = read_extern(scanner);
  if (scanner.skip_empty_lines()) scanner.fail_expected("the end of the declaration");
  const auto earlier = std::find_if(module.externs.begin(), module.externs.end(),
                                    [&](const ForeignFunction& each) { return each.name == name; });
  if (earlier == module.externs.end()) {
    module.externs.push_back(std::move(function));
  } else if (*earlier != function) {
    scanner.fail(name, fmt::format("the extern {} is already declared with other types",
                                   support::quote(name)));
  }
}

}  // namespace aot::atlas
