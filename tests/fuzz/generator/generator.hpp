#pragma once

#include <cstdint>
#include <string_view>

#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz {

// What every generated program gets on stdin.
inline constexpr std::string_view kInput =
    "13\n-7\n2.5\n  padded \nnaïve\n12\n\na,b\nthe quick brown fox\nx\nseven!!\nfour\n"
    "a line of twenty-three.\n€\neleven long\nfive.\nab\nsixteen letters!\nnine long\nz\n";

// A valid module that terminates. It uses neither files, time nor `random`.
Sketch generate(uint64_t seed);

}  // namespace fuzz
