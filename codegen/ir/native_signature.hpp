// The signature under which the IR calls a function that is declared in C++.
#pragma once

#include <type_traits>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::ir {

// A pointer to a class is taken for a counted object.
template <typename T>
constexpr Type native_type() {
  if (std::is_same_v<T, float>) return Type::F32;
  if (std::is_same_v<T, double>) return Type::F64;
  return std::is_pointer_v<T> && std::is_class_v<std::remove_pointer_t<T>> ? Type::Ref : Type::Int;
}

// A result that is a class must be two integers, which come back in two registers.
template <typename Result, typename... Parameters>
Signature signature_of(Result (* /*function*/)(Parameters...)) {
  const size_t results = std::is_void_v<Result> ? 0 : std::is_class_v<Result> ? 2 : 1;
  return {{native_type<Parameters>()...}, std::vector(results, native_type<Result>())};
}

// From the type alone, so that the function need not be linked.
template <typename FunctionType>
Signature native_signature() {
  return signature_of(static_cast<FunctionType*>(nullptr));
}

}  // namespace codegen::ir
