#include "pqqa/core/record/call.hpp"
#include "pqqa/optim/support/lists.hpp"

namespace pqqa::record {
namespace {

using compiled::Tape;

template <typename Number, typename Put>
void put_dense(const Array& matrix, const void* data, const Put& put) {
  const Number* first = static_cast<const Number*>(data) + matrix.offset;
  // In the order of the memory; either way, each row's entries come up in order.
  const bool by_rows = matrix.strides[0] >= matrix.strides[1];
  for (std::int64_t outer = 0; outer < matrix.size(by_rows ? 0 : 1); ++outer) {
    const Number* line = first + outer * matrix.strides[by_rows ? 0 : 1];
    const std::int64_t stride = matrix.strides[by_rows ? 1 : 0];
    for (std::int64_t inner = 0, end = matrix.size(by_rows ? 1 : 0); inner < end; ++inner) {
      const Number number = line[inner * stride];
      if (number != 0) put(by_rows ? outer : inner, Entry{by_rows ? inner : outer, number});
    }
  }
}

/// For a matrix that is all of a sparse tensor, or one of a batch.
template <typename Put>
void put_sparse(const Array& matrix, const std::vector<Entry>& all, bool by_columns,
                const Put& put) {
  for (const auto [place, weight] : all) {
    if (place < matrix.offset || place >= matrix.offset + matrix.size(0) * matrix.size(1)) continue;
    const std::int64_t row = (place - matrix.offset) / matrix.size(1);
    const std::int64_t column = (place - matrix.offset) % matrix.size(1);
    put(by_columns ? column : row, Entry{by_columns ? row : column, weight});
  }
}

/// The entries that are not 0 in each row of a constant matrix, or in each column.
Lists<Entry> entries_of(const Array& matrix, bool by_columns, const Tape& tape, double uses) {
  const Storage& storage = *matrix.storage;
  const Array turned = by_columns ? matrix.permute({1, 0}) : matrix;
  const bool is_sparse = storage.is_sparse() && storage.type != Type::other;
  const bool is_readable = storage.type == Type::float32 || storage.type == Type::float64;
  const std::vector<Entry> sparse = is_sparse ? storage.entries() : std::vector<Entry>();
  const std::vector<double> copy =
      is_sparse || is_readable ? std::vector<double>() : turned.numbers();
  return {static_cast<std::size_t>(turned.size(0)), [&](const auto& put) {
            double count = 0;
            const auto counted = [&](std::int64_t list, const Entry& entry) {
              put(list, entry);
              count += uses;
            };
            if (is_sparse) {
              put_sparse(matrix, sparse, by_columns, counted);
            } else if (!is_readable) {
              put_dense<double>(Array::contiguous(turned.sizes), copy.data(), counted);
            } else if (storage.type == Type::float32) {
              put_dense<float>(turned, storage.data, counted);
            } else {
              put_dense<double>(turned, storage.data, counted);
            }
            tape.require_room(count);
          }};
}

/// Appends the product of two matrices.
void multiply_matrices(const Call& call, const Array& left, const Array& right, Values& out) {
  const std::int64_t inner = left.size(1);
  const bool left_varies = call.shadows.covers(left);
  const bool right_varies = call.shadows.covers(right) || !left_varies;
  const Values rows = left_varies ? call.shadows.read(left) : Values();
  const Values columns = right_varies ? call.shadows.read(right.permute({1, 0})) : Values();
  Lists<Entry> entries;
  if (left_varies && right_varies) {
    call.tape.require_room(static_cast<double>(std::ssize(rows) * right.size(1)));
  } else {
    entries = entries_of(left_varies ? right : left, left_varies, call.tape,
                         static_cast<double>(left_varies ? left.size(0) : right.size(1)));
  }
  Values terms;
  for (std::int64_t i = 0; i < left.size(0); ++i) {
    for (std::int64_t j = 0; j < right.size(1); ++j) {
      terms.clear();
      if (left_varies && right_varies) {
        for (std::int64_t k = 0; k < inner; ++k)
          terms.push_back(call.tape.multiply(rows[i * inner + k], columns[j * inner + k]));
      } else {
        const Value* line = left_varies ? rows.data() + i * inner : columns.data() + j * inner;
        for (const Entry& entry : entries[left_varies ? j : i])
          terms.push_back(line[entry.place].times(entry.weight));
      }
      out.push_back(call.tape.sum(terms));
    }
  }
}

/// Of vectors, matrices or batches of matrices. With `adds`: beta × self + alpha × that.
Rule matrix_product(const char* left_name, const char* right_name, bool adds = false) {
  return [=](const Call& call) {
    const Array& left = call.tensor(left_name);
    const Array& right = call.tensor(right_name);
    Values values;
    if (left.dim() == 3) {
      for (std::int64_t batch = 0; batch < left.size(0); ++batch)
        multiply_matrices(call, left.select(batch), right.select(batch), values);
    } else {
      multiply_matrices(call, left.dim() == 1 ? left.unsqueeze(0) : left,
                        right.dim() == 1 ? right.unsqueeze(1) : right, values);
    }
    const double beta = call.number("beta", 1);
    const Values base = adds && beta != 0 ? call.broadcast("self") : Values(values.size());
    for (std::size_t i = 0; adds && i < values.size(); ++i) {
      values[i] = call.tape.add(base[i].times(beta), values[i].times(call.number("alpha", 1)));
    }
    return values;
  };
}

Values convolve(const Call& call) {
  if (call.number("transposed", 0) != 0) call.refuse();
  const Array& input = call.tensor("input");
  const Array& weight = call.tensor("weight");
  const auto per_axis = [&](const char* name) {
    Sizes values = call.integers(name);
    values.resize(input.dim() - 2, values.front());
    return values;
  };
  const auto strides = per_axis("stride");
  const auto paddings = per_axis("padding");
  const auto dilations = per_axis("dilation");
  const Values inputs = call.shadows.read(input);
  const Values weights = call.shadows.read(weight);
  const bool has_bias = !call["bias"].is_none();
  const Values biases = has_bias ? call.shadows.read(call.tensor("bias")) : Values(weight.size(0));
  const auto area = [](const Array& tensor) {
    return tensor.numel() / tensor.size(0) / tensor.size(1);
  };
  const std::int64_t window = area(weight);
  const std::int64_t outputs_per_group = weight.size(0) / call.integers("groups").at(0);
  call.tape.require_room(static_cast<double>(call.result.numel() * window * weight.size(1)));

  // The place in the input of a tap of the window at an output position, or -1 in the padding.
  const auto source = [&](std::int64_t position, std::int64_t tap) {
    std::int64_t place = 0;
    for (std::int64_t axis = input.dim() - 3, step = 1; axis >= 0; step *= input.size(2 + axis--)) {
      const std::int64_t at = position % call.result.size(2 + axis) * strides[axis] -
                              paddings[axis] + tap % weight.size(2 + axis) * dilations[axis];
      if (at < 0 || at >= input.size(2 + axis)) return std::int64_t{-1};
      place += at * step;
      position /= call.result.size(2 + axis);
      tap /= weight.size(2 + axis);
    }
    return place;
  };
  Values values;
  Values terms;
  for (std::int64_t image = 0; image < input.size(0) * weight.size(0); ++image) {
    const std::int64_t output = image % weight.size(0);
    const std::int64_t first_channel =
        image / weight.size(0) * input.size(1) + output / outputs_per_group * weight.size(1);
    for (std::int64_t position = 0; position < area(call.result); ++position) {
      terms.assign(1, biases[output]);
      for (std::int64_t tap = 0; tap < window; ++tap) {
        const std::int64_t place = source(position, tap);
        for (std::int64_t channel = 0; place >= 0 && channel < weight.size(1); ++channel) {
          terms.push_back(
              call.tape.multiply(inputs[(first_channel + channel) * area(input) + place],
                                 weights[(output * weight.size(1) + channel) * window + tap]));
        }
      }
      values.push_back(call.tape.sum(terms));
    }
  }
  return values;
}

}  // namespace

void add_product_rules(Rules& rules) {
  rules["mm"] = rules["bmm"] = matrix_product("self", "mat2");
  rules["mv"] = matrix_product("self", "vec");
  rules["dot"] = matrix_product("self", "tensor");
  rules["vdot"] = matrix_product("self", "other");
  rules["addmm"] = rules["_sparse_addmm"] = matrix_product("mat1", "mat2", /*adds=*/true);
  rules["addmv"] = matrix_product("mat", "vec", /*adds=*/true);
  rules["baddbmm"] = matrix_product("batch1", "batch2", /*adds=*/true);
  rules["convolution"] = convolve;
}

}  // namespace pqqa::record
