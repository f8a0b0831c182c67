#pragma once

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <random>

namespace fuzz {

// The standard fixes the engine's output but not that of its distributions, so none is used.
class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  uint64_t bits() { return engine_(); }
  unsigned below(size_t limit) { return static_cast<unsigned>(bits() % limit); }
  unsigned between(unsigned lowest, unsigned highest) {
    return lowest + below(highest - lowest + 1);
  }
  bool percent(unsigned chance) { return below(100) < chance; }

  template <class Choices>
  auto pick(const Choices& choices) {
    return std::data(choices)[below(std::size(choices))];
  }
  template <class T>
  T pick(std::initializer_list<T> choices) {
    return std::data(choices)[below(choices.size())];
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace fuzz
