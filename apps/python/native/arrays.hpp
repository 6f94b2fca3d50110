#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>
#include <vector>

#include "pqqa/optim/error.hpp"

// Between NumPy's arrays and vectors. All of it needs the GIL.

namespace pqqa::python {

namespace nb = nanobind;

/// An array of any shape, which is copied only if it has another type or layout.
template <typename Number>
using Numbers = nb::ndarray<const Number, nb::c_contig, nb::device::cpu>;

template <typename Number>
std::vector<Number> copy_of(const Numbers<Number>& array) {
  return {array.data(), array.data() + array.size()};
}

template <typename Number>
std::vector<Number> copy_of(nb::handle array) {
  return copy_of(nb::cast<Numbers<Number>>(array));
}

/// A flat array that takes the vector over.
template <typename Number>
nb::object to_numpy(std::vector<Number> numbers) {
  auto kept = std::make_unique<std::vector<Number>>(std::move(numbers));
  const nb::capsule owner(
      kept.get(), [](void* vector) noexcept { delete static_cast<std::vector<Number>*>(vector); });
  std::vector<Number>& owned = *kept.release();
  return nb::cast(nb::ndarray<nb::numpy, Number>(owned.data(), {owned.size()}, owner));
}

template <typename First, typename... Others>
void require_equal_lengths(const First& first, const Others&... others) {
  if (((first.size() != others.size()) || ...)) throw InputError("the arrays differ in length");
}

}  // namespace pqqa::python
