// An .abc file says all that the verifier needs. A listing may leave out the entry and the argument
// counts: they come from output.atlasc if the compiler wrote both, and are inferred otherwise.

#include "aot/atlas/load.hpp"

#include <fmt/core.h>

#include <string_view>
#include <utility>

#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/listing/companion.hpp"
#include "aot/atlas/listing/externs.hpp"
#include "aot/atlas/listing/reader.hpp"
#include "aot/atlas/listing/text_format.hpp"
#include "aot/atlas/recovery/entry.hpp"
#include "aot/atlas/verifier/verify.hpp"
#include "aot/support/files.hpp"

namespace aot::atlas {
namespace {

using support::Error;
using support::SourceText;

// One of the two files that the compiler writes.
struct Half {
  std::string_view usual_name;
  TextFormat format;

  std::string_view extension() const { return usual_name.substr(usual_name.find('.')); }
};

constexpr Half kListingHalf{"output.atlas_asm", TextFormat::Listing};
constexpr Half kCompanionHalf{"output.atlasc", TextFormat::Companion};

constexpr std::string_view kBuildAdvice =
    "run 'atlas_77 build' (release 0.6.0 to 0.7.3) first, and pass the folder that it writes "
    "output.atlas_asm to";

Error with_note(const Error& error, std::string note) {
  std::vector<support::Diagnostic> diagnostics = error.diagnostics();
  diagnostics.push_back({support::Severity::Note, {}, std::move(note)});
  return Error(std::move(diagnostics));
}

class Loader {
 public:
  Loader(const std::string& name, bool is_file, const std::vector<std::string>& externs)
      : name_(name), is_file_(is_file), externs_(externs) {}

  LoadedProgram load(std::string bytes) {
    if (is_file_) result_.files.push_back(name_);
    if (bytes.empty()) throw Error({name_}, "the file is empty");
    if (looks_like_abc(bytes)) {
      adopt(read_abc(name_, bytes));
      finish(SourceMap(result_.module, name_));
    } else {
      load_text(SourceText(name_, std::move(bytes)));
    }
    return std::move(result_);
  }

 private:
  void load_text(const SourceText& source) {
    switch (format_of(source)) {
      case TextFormat::Listing: return load_listing(source);
      case TextFormat::Companion: return load_companion(source);
      case TextFormat::Source:
        throw Error({name_}, fmt::format("this is Atlas77 source, not bytecode; {}", kBuildAdvice));
      case TextFormat::Unknown:
        throw Error({name_, 1, 1},
                    "expected an .abc module, or a listing with a line such as 'section .text'");
    }
  }

  void load_listing(const SourceText& listing) {
    adopt(read_listing(listing, spans_));
    const SourceMap map(result_.module, listing, spans_);
    if (!is_bare(result_.module)) return finish_alone(map);
    if (has_other_half(kCompanionHalf)) {
      result_.files.push_back(path_of(kCompanionHalf));
      return finish_pair(map, read_other_half(kCompanionHalf));
    }
    try {
      finish_alone(map);
    } catch (const Error& error) {
      throw with_note(error, fmt::format("if the compiler wrote this listing, '{}' is missing; it "
                                         "gives the entry and the argument counts",
                                         path_of(kCompanionHalf)));
    }
  }

  void load_companion(const SourceText& companion) {
    const std::string path = path_of(kListingHalf);
    if (!has_other_half(kListingHalf)) {
      throw Error({name_}, fmt::format("this is only half of the compiler's output; the code is in "
                                       "'{}', which is missing",
                                       path));
    }
    result_.files.insert(result_.files.begin(), path);
    const SourceText listing = read_other_half(kListingHalf);
    adopt(read_listing(listing, spans_));
    if (!is_bare(result_.module)) {
      throw Error({name_}, fmt::format("this file does not belong with '{}', which the compiler "
                                       "did not write",
                                       path));
    }
    finish_pair(SourceMap(result_.module, listing, spans_), companion);
  }

  std::string path_of(const Half& half) const {
    return is_file_ ? support::with_extension(name_, half.extension())
                    : std::string(half.usual_name);
  }

  bool has_other_half(const Half& half) const {
    return is_file_ && path_of(half) != name_ && support::exists(path_of(half));
  }

  SourceText read_other_half(const Half& half) const {
    const std::string path = path_of(half);
    SourceText source(path, support::read_file(path));
    if (format_of(source) != half.format) {
      throw Error({path}, fmt::format("this is not what the compiler writes as {}, so it does not "
                                      "belong with the file beside it",
                                      half.usual_name));
    }
    return source;
  }

  void finish_pair(const SourceMap& map, const SourceText& companion) {
    apply_companion(result_.module, map, companion);
    finish(map);
  }

  void finish_alone(const SourceMap& map) {
    infer_function_starts(result_.module, map);
    finish(map);
  }

  void finish(const SourceMap& map) { result_.program = verify(result_.module, map); }

  void adopt(Module module) {
    result_.module = std::move(module);
    for (const std::string& declaration : externs_) {
      declare_extern(result_.module, SourceText("--extern", declaration));
    }
  }

  const std::string& name_;
  bool is_file_;  // Only a file can have another beside it.
  const std::vector<std::string>& externs_;
  LoadedProgram result_;
  ListingSpans spans_;
};

}  // namespace

// Releases from 0.7.1 write into build/, and earlier ones into the project's folder.
std::string find_compiler_output(const std::string& folder) {
  std::string own = support::path_in(folder, kListingHalf.usual_name);
  std::string built = support::path_in(support::path_in(folder, "build"), kListingHalf.usual_name);
  if (support::exists(own) && support::exists(built)) {
    throw Error({folder},
                fmt::format("there are two builds, '{}' and '{}'; pass one of them", own, built));
  }
  if (support::exists(own)) return own;
  if (support::exists(built)) return built;
  throw Error({folder}, fmt::format("there is no {} in this folder or its build/; {}",
                                    kListingHalf.usual_name, kBuildAdvice));
}

LoadedProgram load_file(const std::string& path, std::string bytes,
                        const std::vector<std::string>& externs) {
  return Loader(path, /*is_file=*/true, externs).load(std::move(bytes));
}

LoadedProgram load_bytes(const std::string& name, std::string bytes,
                         const std::vector<std::string>& externs) {
  return Loader(name, /*is_file=*/false, externs).load(std::move(bytes));
}

}  // namespace aot::atlas
