#include "aot/atlas/load.hpp"

#include <fmt/core.h>

#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/listing/companion.hpp"
#include "aot/atlas/listing/reader.hpp"
#include "aot/atlas/recovery/entry.hpp"
#include "aot/atlas/verifier/verify.hpp"
#include "aot/support/files.hpp"

namespace aot::atlas {
namespace {

using support::Error;
using support::SourceText;

constexpr std::string_view kListingExtension = ".atlas_asm";
constexpr std::string_view kCompanionExtension = ".atlasc";
constexpr std::string_view kCompilerListing = "output.atlas_asm";
constexpr std::string_view kCompilerCompanion = "output.atlasc";
constexpr std::string_view kBuildAdvice =
    "run 'atlas_77 build' (release 0.6.0 to 0.7.3) first, and pass the folder that it writes "
    "output.atlas_asm to";

// Releases from 0.7.1 write into build/, and earlier ones into the project's folder.
std::string find_compiler_output(const std::string& folder) {
  std::string own = support::path_in(folder, kCompilerListing);
  std::string built = support::path_in(support::path_in(folder, "build"), kCompilerListing);
  if (support::exists(own) && support::exists(built)) {
    throw Error({folder},
                fmt::format("there are two builds, '{}' and '{}'; pass one of them", own, built));
  }
  if (support::exists(own)) return own;
  if (support::exists(built)) return built;
  throw Error({folder}, fmt::format("there is no {} in this folder or its build/; {}",
                                    kCompilerListing, kBuildAdvice));
}

class Loader {
 public:
  explicit Loader(const std::vector<std::string>& externs) : externs_(externs) {}

  // `path` is empty unless the input is a file, beside which the other half of a pair may lie.
  LoadedProgram load(const std::string& name, std::string bytes, const std::string& path) {
    if (!path.empty()) result_.files.push_back(path);
    if (bytes.empty()) throw Error({name}, "the file is empty");
    if (looks_like_abc(bytes)) {
      adopt(read_abc(name, bytes));
      finish(SourceMap(result_.module, name));
    } else {
      load_text(SourceText(name, std::move(bytes)), path);
    }
    return std::move(result_);
  }

 private:
  void load_text(const SourceText& source, const std::string& path) {
    switch (format_of(source)) {
      case TextFormat::Listing: return load_listing(source, path);
      case TextFormat::Companion: return load_companion(source, path);
      case TextFormat::Source:
        throw Error({source.name()},
                    fmt::format("this is Atlas77 source, not bytecode; {}", kBuildAdvice));
      case TextFormat::Unknown:
        throw Error({source.name(), 1, 1},
                    "expected an .abc module, or a listing with a line such as 'section .text'");
    }
  }

  void load_listing(const SourceText& listing, const std::string& path) {
    adopt(read_listing(listing, spans_));
    const SourceMap map(result_.module, listing, spans_);
    if (!is_bare(result_.module)) return finish_alone(map);
    const std::string companion = path.empty() ? std::string(kCompilerCompanion)
                                               : support::with_extension(path, kCompanionExtension);
    if (!path.empty() && companion != path && support::exists(companion)) {
      result_.files.push_back(companion);
      return finish_pair(map, read_text(companion, TextFormat::Companion, kCompilerCompanion));
    }
    try {
      finish_alone(map);
    } catch (const Error& error) {
      throw with_missing_file_note(error, companion);
    }
  }

  void load_companion(const SourceText& companion, const std::string& path) {
    const std::string listing_path = path.empty()
                                         ? std::string(kCompilerListing)
                                         : support::with_extension(path, kListingExtension);
    if (path.empty() || listing_path == path || !support::exists(listing_path)) {
      throw Error({companion.name()},
                  fmt::format("this is only half of the compiler's output; the code is in '{}', "
                              "which is missing",
                              listing_path));
    }
    result_.files.insert(result_.files.begin(), listing_path);
    const SourceText listing = read_text(listing_path, TextFormat::Listing, kCompilerListing);
    adopt(read_listing(listing, spans_));
    if (!is_bare(result_.module)) {
      throw Error(
          {companion.name()},
          fmt::format("this file does not belong with '{}', which the compiler did not write",
                      listing_path));
    }
    finish_pair(SourceMap(result_.module, listing, spans_), companion);
  }

  static SourceText read_text(const std::string& path, TextFormat format, std::string_view role) {
    SourceText source(path, support::read_file(path));
    if (format_of(source) != format) {
      throw Error({path}, fmt::format("this is not what the compiler writes as {}, so it does not "
                                      "belong with the file beside it",
                                      role));
    }
    return source;
  }

  static Error with_missing_file_note(const Error& error, const std::string& companion) {
    std::vector<support::Diagnostic> diagnostics = error.diagnostics();
    diagnostics.push_back(
        {support::Severity::Note,
         {},
         fmt::format("if the compiler wrote this listing, '{}' is missing; it gives the entry and "
                     "the argument counts",
                     companion)});
    return Error(std::move(diagnostics));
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

  const std::vector<std::string>& externs_;
  LoadedProgram result_;
  ListingSpans spans_;
};

}  // namespace

LoadedProgram load(const std::string& path, const std::vector<std::string>& externs) {
  if (path == support::kStandardStream) {
    return load_bytes(support::input_name(path), support::read_file(path), externs);
  }
  const std::string file = support::is_folder(path) ? find_compiler_output(path) : path;
  return load_file(file, support::read_file(file), externs);
}

LoadedProgram load_file(const std::string& path, std::string bytes,
                        const std::vector<std::string>& externs) {
  return Loader(externs).load(path, std::move(bytes), path);
}

LoadedProgram load_bytes(const std::string& name, std::string bytes,
                         const std::vector<std::string>& externs) {
  return Loader(externs).load(name, std::move(bytes), "");
}

}  // namespace aot::atlas
