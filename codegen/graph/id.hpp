// Typed indexes, and the dense arrays they index.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace codegen {

// A default-constructed Id names nothing and converts to false.
template <typename Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(size_t index) : index_(static_cast<uint32_t>(index)) {}

  constexpr uint32_t index() const { return index_; }
  constexpr explicit operator bool() const { return index_ != kNone; }
  constexpr bool operator==(const Id&) const = default;
  constexpr bool operator<(const Id& other) const { return index_ < other.index_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  uint32_t index_ = kNone;
};

// The ids from 0 up to a count, for range-based loops.
template <typename Key>
class IdRange {
 public:
  struct Iterator {
    uint32_t index;
    Key operator*() const { return Key(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };

  explicit IdRange(size_t count) : count_(static_cast<uint32_t>(count)) {}
  Iterator begin() const { return {0}; }
  Iterator end() const { return {count_}; }

 private:
  uint32_t count_;
};

template <typename Key, typename T>
class IdVector {
 public:
  IdVector() = default;
  explicit IdVector(size_t size, const T& fill = T()) : items_(size, fill) {}

  decltype(auto) operator[](Key key) {
    assert(contains(key));
    return items_[key.index()];
  }
  decltype(auto) operator[](Key key) const {
    assert(contains(key));
    return items_[key.index()];
  }

  // Invalidates references to the items.
  Key add(T item) {
    items_.push_back(std::move(item));
    return Key(items_.size() - 1);
  }
  void resize(size_t size, const T& fill = T()) { items_.resize(size, fill); }

  bool contains(Key key) const { return key.index() < items_.size(); }
  size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  // Those that exist at the time of the call.
  IdRange<Key> ids() const { return IdRange<Key>(items_.size()); }

  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

 private:
  std::vector<T> items_;
};

}  // namespace codegen

template <typename Tag>
struct std::hash<codegen::Id<Tag>> {
  size_t operator()(codegen::Id<Tag> id) const { return id.index(); }
};
