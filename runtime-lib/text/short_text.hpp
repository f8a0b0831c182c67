// Text of bounded size, returned by value. Its writer keeps within the capacity.
#pragma once

#include <cstddef>
#include <string_view>

namespace runtime::text {

template <size_t Capacity, class Char = char>
class ShortText {
 public:
  using View = std::basic_string_view<Char>;

  void append(Char character) { characters_[size_++] = character; }
  void append(View text) {
    Char* out = characters_ + size_;
    for (const Char character : text) *out++ = character;
    size_ += text.size();
  }
  void append_repeated(Char character, ptrdiff_t count) {
    for (; count > 0; --count) append(character);
  }

  View view() const { return {characters_, size_}; }
  operator View() const { return view(); }

 private:
  size_t size_ = 0;
  Char characters_[Capacity];
};

}  // namespace runtime::text
