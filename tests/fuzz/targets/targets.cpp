#include "tests/fuzz/targets/targets.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <stdexcept>
#include <string>

#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/binary/abc_format.hpp"
#include "aot/atlas/listing/companion.hpp"
#include "aot/atlas/listing/reader.hpp"
#include "aot/atlas/listing/writer.hpp"
#include "aot/atlas/load.hpp"
#include "aot/atlas/verifier/verify.hpp"
#include "aot/driver/compiler.hpp"
#include "aot/support/diagnostics.hpp"
#include "tests/fuzz/differential/judge.hpp"
#include "tests/fuzz/targets/listing_from_bytes.hpp"

namespace fuzz {
namespace {

namespace atlas = aot::atlas;
namespace driver = aot::driver;
using aot::support::SourceText;

// Once an input has been accepted, a refusal is a fault like any other.
template <typename Action>
void must_succeed(Action action) {
  try {
    action();
  } catch (const aot::support::Error& error) {
    throw std::logic_error(error.what());
  }
}

void compile_at_both_levels(driver::SourceProgram& source) {
  driver::Stopwatch unread;
  for (const auto level : {codegen::opt::Level::O0, codegen::opt::Level::O2}) {
    driver::Compilation(source, {.level = level, .debug_info = true, .check_ir = true}, unread)
        .emit(driver::Form::Object);
  }
}

void consume_atlas(std::string_view bytes) {
  const atlas::Module module = atlas::load_bytes("input", std::string(bytes)).module;
  must_succeed([&] {
    if (atlas::load_bytes("binary", atlas::write_abc(module)).module != module) {
      throw std::logic_error("the module changed on its way through .abc");
    }
    if (atlas::load_bytes("text", atlas::write_listing(module)).module.code != module.code) {
      throw std::logic_error("the code changed on its way through a listing");
    }
  });
}

// The compiler's two files, with a NUL between them.
void consume_pair(std::string_view bytes) {
  const size_t split = std::min(bytes.find('\0'), bytes.size());
  const SourceText listing("output.atlas_asm", std::string(bytes.substr(0, split)));
  const SourceText companion("output.atlasc",
                             std::string(bytes.substr(std::min(split + 1, bytes.size()))));
  atlas::ListingSpans spans;
  atlas::Module module = atlas::read_listing(listing, spans);
  if (!atlas::is_bare(module)) throw aot::support::Error("the compiler did not write this");
  const atlas::SourceMap map(module, listing, spans);
  atlas::apply_companion(module, map, companion);
  atlas::verify(module, map);
}

// No mutation would keep the size and the checksum right, so they are mended first.
void consume_abc(std::string_view input) {
  std::string bytes(input);
  if (bytes.size() >= atlas::abc::kHeaderSize) {
    const auto size = static_cast<uint32_t>(bytes.size());
    const uint32_t sum = atlas::abc::checksum(bytes);
    std::memcpy(&bytes[atlas::abc::kSizeOffset], &size, sizeof size);
    std::memcpy(&bytes[atlas::abc::kChecksumOffset], &sum, sizeof sum);
  }
  consume_atlas(bytes);
}

// What the verifier accepts must compile and, if it ends soon, do what the interpreter does.
void consume_program(std::string_view bytes) {
  static const Image runtime = load_runtime();
  const std::string listing = listing_from_bytes(bytes);
  const auto source = driver::load_source_bytes("program", listing);
  const Verdict verdict = judge_in_this_process(listing, runtime);
  if (verdict.kind == Verdict::Kind::Failed) {
    throw std::logic_error(verdict.symptom + '\n' + verdict.details + '\n' + listing);
  }
  if (verdict.kind == Verdict::Kind::Inconclusive) {
    must_succeed([&] { compile_at_both_levels(*source); });
  }
}

// The name decides the format of an input that is too damaged to tell by its content.
void consume_and_compile(const std::string& name, std::string_view bytes) {
  const auto source = driver::load_source_bytes(name, std::string(bytes));
  must_succeed([&] {
    source->to_listing();
    compile_at_both_levels(*source);
  });
}

constexpr Target kTargets[] = {
    {"listing", consume_atlas},
    {"pair", consume_pair},
    {"abc", consume_abc},
    {"program", consume_program},
    {"atto", [](std::string_view bytes) { consume_and_compile("input.ato", bytes); }},
    {"svm-text", [](std::string_view bytes) { consume_and_compile("input.svm", bytes); }},
    {"svm-binary", [](std::string_view bytes) { consume_and_compile("input.svm.bin", bytes); }},
};

}  // namespace

std::span<const Target> all_targets() {
  return kTargets;
}

bool accepts(const Target& target, std::string_view bytes) {
  try {
    target.consume(bytes);
    return true;
  } catch (const aot::support::Error&) {
    return false;
  }
}

}  // namespace fuzz
