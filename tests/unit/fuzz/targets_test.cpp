#include "tests/fuzz/targets/targets.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <functional>
#include <random>
#include <string>

#include "aot/atlas/load.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"
#include "tests/fuzz/targets/listing_from_bytes.hpp"

namespace fuzz {
namespace {

std::string test_file(const std::string& path) {
  return aot::support::read_file(TESTS_DIR "/" + path);
}

}  // namespace

TEST_CASE("each reader's target takes a sound input, and refuses or takes a damaged one") {
  const std::string pair = "corpus/atlas77-0.7.3/printing_arrays_and_structs/output.";
  const auto [name, sound] = GENERATE_REF(table<std::string, std::string>({
      {"listing", test_file("unit/atlas/samples/version1.txt")},
      {"abc", test_file("unit/atlas/samples/version1.abc")},
      {"pair", test_file(pair + "atlas_asm") + '\0' + test_file(pair + "atlasc")},
  }));
  const Target& target = *std::ranges::find(all_targets(), name, &Target::name);
  CHECK(accepts(target, sound));

  std::mt19937 random(1);
  int refusals = 0;
  for (int round = 0; round < 30; ++round) {
    std::string damaged = sound;
    damaged[random() % damaged.size()] = static_cast<char>(random());
    if (!accepts(target, damaged)) ++refusals;
  }
  CHECK(refusals > 0);
}

TEST_CASE("most short strings of bytes stand for programs that the verifier accepts") {
  std::mt19937 random(2);
  int accepted = 0;
  for (int round = 0; round < 40; ++round) {
    std::string bytes(24, '\0');
    std::ranges::generate(bytes, std::ref(random));
    try {
      aot::atlas::load_bytes("program", listing_from_bytes(bytes));
      ++accepted;
    } catch (const aot::support::Error& error) {
      UNSCOPED_INFO(error.what());
    }
  }
  CHECK(accepted > 20);
}

}  // namespace fuzz
