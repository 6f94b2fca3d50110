#include <algorithm>
#include <array>
#include <cmath>

#include "pqqa/core/record/call.hpp"

namespace pqqa::record {
namespace {

using compiled::Function;
using compiled::Tape;
using Line = std::span<const Value>;

/// The tensor with the axes of the call's `dim` last, and how many elements those span. Without a
/// `dim` they are all axes.
std::pair<Array, std::int64_t> along_dim(const Call& call, const Array& tensor) {
  Sizes named = call.integers("dim");
  for (std::int64_t& axis : named) axis += axis < 0 ? tensor.dim() : 0;
  Sizes order;
  std::int64_t length = 1;
  for (const bool spanned : {false, true}) {
    for (std::int64_t axis = 0; axis < tensor.dim(); ++axis) {
      if (spanned != (named.empty() || std::ranges::count(named, axis) > 0)) continue;
      order.push_back(axis);
      length *= spanned ? tensor.size(axis) : 1;
    }
  }
  return {tensor.permute(order), length};
}

Rule reduction(std::function<Value(const Call&, Line)> reduce) {
  return [reduce = std::move(reduce)](const Call& call) {
    const auto [lines, length] = along_dim(call, call.tensor("self"));
    const Values all = call.shadows.read(lines);
    Values values(call.result.numel());
    for (std::int64_t i = 0; i < std::ssize(values); ++i)
      values[i] = reduce(call, Line(all).subspan(i * length, length));
    return values;
  };
}

/// `change` replaces each line along the call's `dim`.
Rule linewise(std::function<void(Tape&, std::span<Value>)> change) {
  return [change = std::move(change)](const Call& call) {
    const auto [lines, length] = along_dim(call, call.tensor("self"));
    Values all = call.shadows.read(lines);
    for (std::int64_t at = 0; at < std::ssize(all); at += length)
      change(call.tape, std::span(all).subspan(at, length));
    const Array places = along_dim(call, Array::contiguous(call.result.sizes)).first;
    Values values(all.size());
    auto next = all.begin();
    places.for_each_place([&](std::int64_t place) { values[place] = *next++; });
    return values;
  };
}

Rule running(std::function<Value(Tape&, Value, Value)> combine) {
  return linewise([combine = std::move(combine)](Tape& tape, std::span<Value> line) {
    for (std::size_t i = 1; i < line.size(); ++i) line[i] = combine(tape, line[i - 1], line[i]);
  });
}

template <typename Map>
Values mapped(Line line, const Map& map) {
  Values values;
  for (const Value& value : line) values.push_back(map(value));
  return values;
}

Value mean_of(Tape& tape, Line line) {
  return tape.sum(line).times(1 / static_cast<double>(line.size()));
}

Value least_of(Tape& tape, Line line) {
  return tape.maximum(mapped(line, [](Value x) { return x.times(-1); })).times(-1);
}

/// With the largest taken out, so that nothing overflows.
Value log_sum_exp(Tape& tape, Line line) {
  const Value top = tape.maximum(line);
  const Value sum = tape.sum(
      mapped(line, [&](Value x) { return tape.apply(Function::exp, tape.subtract(x, top)); }));
  return tape.add(top, tape.apply(Function::log, sum));
}

Value norm_of(const Call& call, Line line) {
  Tape& tape = call.tape;
  const double order = call.number("ord", call.number("p", 2));
  const auto size = [&](Value x) { return tape.apply(Function::abs, x); };
  if (std::isinf(order))
    return order > 0 ? tape.maximum(mapped(line, size)) : least_of(tape, mapped(line, size));
  if (order == 0) {
    return tape.sum(
        mapped(line, [&](Value x) { return tape.apply(Function::is_zero, x).times(-1).plus(1); }));
  }
  const Value sum = tape.sum(mapped(
      line, [&](Value x) { return tape.apply(Function::power, order == 2 ? x : size(x), order); }));
  return tape.apply(Function::power, sum, 1 / order);
}

/// From the sums of the values and of their squares, so that a change of one touches only those.
Value variance_of(const Call& call, Line line) {
  Tape& tape = call.tape;
  const auto count = static_cast<double>(line.size());
  const double correction = call.number("unbiased", call.number("correction", 1));
  const Value squares =
      tape.sum(mapped(line, [&](Value x) { return tape.apply(Function::square, x); }));
  return tape.subtract(squares, tape.apply(Function::square, tape.sum(line)).times(1 / count))
      .times(1 / (count - correction));
}

}  // namespace

void add_reduction_rules(Rules& rules) {
  using C = const Call&;
  rules["sum"] = rules["nansum"] = reduction([](C call, Line line) { return call.tape.sum(line); });
  rules["mean"] = reduction([](C call, Line line) { return mean_of(call.tape, line); });
  rules["prod"] = reduction([](C call, Line line) { return call.tape.product(line); });
  rules["amax"] = reduction([](C call, Line line) { return call.tape.maximum(line); });
  rules["amin"] = reduction([](C call, Line line) { return least_of(call.tape, line); });
  for (const std::string name : {"max", "min"}) {
    rules[name] = [of_one = rules["a" + name], of_two = rules[name + "imum"]](C call) {
      return call["other"].is_none() ? of_one(call) : of_two(call);
    };
  }
  for (const auto& [name, same] : {std::pair{"any", "amax"}, {"all", "amin"}}) {
    rules[name] = [rule = rules[same]](C call) {
      if (call.tensor("self").type() != Type::boolean) call.refuse();
      return rule(call);
    };
  }
  rules["logsumexp"] = reduction([](C call, Line line) { return log_sum_exp(call.tape, line); });
  rules["norm"] = rules["linalg_vector_norm"] = reduction(norm_of);
  rules["var"] = reduction(variance_of);
  rules["std"] = reduction([](C call, Line line) {
    return call.tape.apply(Function::power, variance_of(call, line), 0.5);
  });

  rules["cumsum"] = running([](Tape& tape, Value a, Value b) { return tape.add(a, b); });
  rules["cumprod"] = running([](Tape& tape, Value a, Value b) { return tape.multiply(a, b); });
  rules["cummax"] = running([](Tape& tape, Value a, Value b) {
    return tape.maximum(std::array{a, b});
  });
  rules["cummin"] = running([](Tape& tape, Value a, Value b) {
    return least_of(tape, std::array{a, b});
  });
  for (const bool logarithm : {false, true}) {
    rules[logarithm ? "_log_softmax" : "_softmax"] =
        linewise([logarithm](Tape& tape, std::span<Value> line) {
          const Value total = log_sum_exp(tape, line);
          for (Value& value : line) {
            value = tape.subtract(value, total);
            if (!logarithm) value = tape.apply(Function::exp, value);
          }
        });
  }

  rules["mse_loss"] = [](C call) {
    const Sizes shape = common_shape(call.tensor("self").sizes, call.tensor("target").sizes);
    Values errors = call.shadows.read(call.tensor("self").expand(shape));
    const Values targets = call.shadows.read(call.tensor("target").expand(shape));
    for (std::size_t i = 0; i < errors.size(); ++i) {
      errors[i] = call.tape.apply(Function::square, call.tape.subtract(errors[i], targets[i]));
    }
    constexpr double kNone = 0;
    constexpr double kMean = 1;
    const double way = call.number("reduction", kMean);
    if (way == kNone) return errors;
    return Values{way == kMean ? mean_of(call.tape, errors) : call.tape.sum(errors)};
  };
}

}  // namespace pqqa::record
