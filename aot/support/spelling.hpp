#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace aot::support {

// Finds the name that a misspelt word most likely stands for.
class Suggestion {
 public:
  enum class Reach {
    Slip,  // A name must be near enough to be a slip of the hand.
    Any,   // The nearest name will do, however far.
  };

  explicit Suggestion(std::string_view word, Reach reach = Reach::Slip);

  void consider(std::string_view name);

  const std::string& best() const { return best_; }  // Empty if there is none.
  // The end of a message: `; did you mean 'name'?`, or nothing.
  std::string hint() const;

 private:
  std::string word_;
  std::string best_;
  size_t distance_;  // Of the best name, or the most that is allowed.
};

}  // namespace aot::support
