#include "pqqa/core/record/array.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "pqqa/core/formula/tape.hpp"

namespace pqqa::record {
namespace {

double from_float16(std::uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  const double size = exponent == 31  ? std::numeric_limits<double>::infinity()
                      : exponent == 0 ? std::ldexp(fraction, -24)
                                      : std::ldexp(fraction + 1024, exponent - 25);
  return bits >> 15 != 0 ? -size : size;
}

double from_bfloat16(std::uint16_t bits) { return std::bit_cast<float>(std::uint32_t{bits} << 16); }

template <typename Number, typename Convert = std::identity>
std::vector<double> numbers_at(const Array& array, const void* data, const Convert& convert = {}) {
  std::vector<double> numbers;
  numbers.reserve(array.numel());
  array.for_each_place([&](std::int64_t place) {
    numbers.push_back(static_cast<double>(convert(static_cast<const Number*>(data)[place])));
  });
  return numbers;
}

}  // namespace

Array Array::contiguous(Sizes shape, std::shared_ptr<const Storage> memory) {
  Sizes steps(shape.size(), 1);
  for (auto axis = std::ssize(shape) - 1; axis > 0; --axis)
    steps[axis - 1] = steps[axis] * shape[axis];
  return {std::move(memory), std::move(shape), std::move(steps)};
}

std::int64_t Array::numel() const {
  return std::accumulate(sizes.begin(), sizes.end(), std::int64_t{1}, std::multiplies());
}

Array Array::expand(const Sizes& shape) const {
  Array view{storage, shape, Sizes(shape.size()), offset};
  for (std::int64_t axis = 0; axis < dim(); ++axis) {
    if (sizes[axis] == 1) continue;
    const std::int64_t target = axis + view.dim() - dim();
    if (target < 0 || shape[target] != sizes[axis])
      throw compiled::Uncompilable("has an operand of an unexpected shape");
    view.strides[target] = strides[axis];
  }
  return view;
}

Array Array::permute(const Sizes& order) const {
  Array view = *this;
  for (std::int64_t axis = 0; axis < dim(); ++axis) {
    view.sizes[axis] = sizes[order[axis]];
    view.strides[axis] = strides[order[axis]];
  }
  return view;
}

Array Array::unsqueeze(std::int64_t axis) const {
  Array view = *this;
  view.sizes.insert(view.sizes.begin() + axis, 1);
  view.strides.insert(view.strides.begin() + axis, 1);
  return view;
}

Array Array::select(std::int64_t index) const {
  return {storage, Sizes(sizes.begin() + 1, sizes.end()), Sizes(strides.begin() + 1, strides.end()),
          offset + index * strides.front()};
}

std::vector<double> Array::numbers() const {
  if (storage->is_sparse() && type() != Type::other) {
    std::vector<double> dense(storage->size);
    for (const auto [place, weight] : storage->entries()) dense[place] = weight;
    return numbers_at<double>(*this, dense.data());
  }
  const void* data = storage->data;
  switch (type()) {
    case Type::boolean:
    case Type::uint8:
      return numbers_at<std::uint8_t>(*this, data);
    case Type::int8:
      return numbers_at<std::int8_t>(*this, data);
    case Type::int16:
      return numbers_at<std::int16_t>(*this, data);
    case Type::int32:
      return numbers_at<std::int32_t>(*this, data);
    case Type::int64:
      return numbers_at<std::int64_t>(*this, data);
    case Type::float16:
      return numbers_at<std::uint16_t>(*this, data, from_float16);
    case Type::bfloat16:
      return numbers_at<std::uint16_t>(*this, data, from_bfloat16);
    case Type::float32:
      return numbers_at<float>(*this, data);
    case Type::float64:
      return numbers_at<double>(*this, data);
    default:
      throw compiled::Uncompilable("uses a tensor that does not hold real numbers on the CPU");
  }
}

Sizes common_shape(const Sizes& first, const Sizes& second) {
  if (first.size() < second.size()) return common_shape(second, first);
  Sizes shape = first;
  for (std::size_t axis = 0; axis < second.size(); ++axis) {
    if (second[axis] != 1) shape[axis + first.size() - second.size()] = second[axis];
  }
  return shape;
}

}  // namespace pqqa::record
