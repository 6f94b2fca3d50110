// An operation that only moves data is run again on tensors of serial numbers, which shows where
// everything goes.

#include <ATen/ops/arange.h>
#include <ATen/ops/index.h>

#include "pqqa/core/autograd/record/call.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/optim/support/lists.hpp"

namespace pqqa::record {
namespace {

at::Tensor serial_numbers(const at::Tensor& like, std::int64_t first) {
  return at::arange(first, first + like.numel(), at::TensorOptions(at::kDouble)).view(like.sizes());
}

/// `data` names the arguments that are moved.
Rule replayed(std::vector<std::string_view> data) {
  return [data = std::move(data)](const Call& call) {
    Values pool{Value()};  // what an operation pads with
    const auto numbered = [&](const at::Tensor& tensor) {
      const std::int64_t first = std::ssize(pool);
      const Values own = call.shadows.read(tensor);
      pool.insert(pool.end(), own.begin(), own.end());
      return serial_numbers(tensor, first);
    };
    std::vector<c10::IValue> stack;
    for (const c10::Argument& declared : call.operation.schema().arguments()) {
      const c10::IValue& argument = call[declared.name()];
      if (declared.is_out()) {
        stack.emplace_back(serial_numbers(call.result, 0));
      } else if (std::ranges::count(data, declared.name()) == 0) {
        stack.push_back(call.fixed(declared.name()));
      } else if (argument.isTensor()) {
        stack.emplace_back(numbered(argument.toTensor()));
      } else if (argument.isTensorList()) {
        std::vector<at::Tensor> tensors = argument.toTensorVector();
        for (at::Tensor& tensor : tensors) tensor = numbered(tensor);
        stack.emplace_back(tensors);
      } else {
        stack.emplace_back(static_cast<double>(pool.size()));
        pool.emplace_back(argument.toScalar().toDouble());
      }
    }
    call.operation.callBoxed(&stack);
    Values values;
    for (const std::int64_t number : to_vector<std::int64_t>(stack.front().toTensor()))
      values.push_back(pool[number]);
    return values;
  };
}

/// Combines each element of `self` with the sources that `targets`, of the same shape, sends there.
Values accumulated(const Call& call, const at::Tensor& targets, const Values& sources) {
  const c10::IValue& named = call["reduce"];
  const std::string way = named.isNone() ? "sum" : named.toStringRef();
  const bool includes_self = call["include_self"].isNone() || call["include_self"].toBool();
  const auto places = to_vector<std::int64_t>(targets);
  Values values = call.shadows.read(call.tensor("self"));
  const double alpha = call.number("alpha", 1);
  const Lists<Value> arrivals(values.size(), [&](const auto& put) {
    for (std::size_t i = 0; i < places.size(); ++i) put(places[i], sources[i].times(alpha));
  });
  Values all;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (arrivals[i].empty()) continue;
    all.assign(arrivals[i].begin(), arrivals[i].end());
    if (includes_self) all.push_back(values[i]);
    if (way == "sum" || way == "add" || way == "mean") {
      values[i] = call.tape.sum(all).times(way == "mean" ? 1 / static_cast<double>(all.size()) : 1);
    } else if (way == "prod" || way == "multiply") {
      values[i] = call.tape.product(all);
    } else {
      const double sign = way == "amin" ? -1 : 1;
      for (Value& value : all) value = value.times(sign);
      values[i] = call.tape.maximum(all).times(sign);
    }
  }
  return values;
}

// Each of these finds its targets by the operation that would read them.

Values index_accumulated(const Call& call) {
  const at::Tensor places = serial_numbers(call.tensor("self"), 0);
  return accumulated(call, places.index_select(call["dim"].toInt(), call.fixed("index").toTensor()),
                     call.shadows.read(call.tensor("source")));
}

Values scatter_accumulated(const Call& call) {
  const at::Tensor index = call.fixed("index").toTensor();
  const at::Tensor targets =
      serial_numbers(call.tensor("self"), 0).gather(call["dim"].toInt(), index);
  if (call["src"].isNone())
    return accumulated(call, targets, Values(index.numel(), call.number("value", 0)));
  at::Tensor sources = call.tensor("src");
  for (std::int64_t axis = 0; axis < index.dim(); ++axis)
    sources = sources.narrow(axis, 0, index.size(axis));
  return accumulated(call, targets, call.shadows.read(sources));
}

Values put_accumulated(const Call& call) {
  const auto indices = call.fixed("indices").to<c10::List<c10::optional<at::Tensor>>>();
  const at::Tensor targets = at::index(serial_numbers(call.tensor("self"), 0), indices);
  return accumulated(call, targets,
                     call.shadows.read(call.tensor("values").expand(targets.sizes())));
}

}  // namespace

void add_movement_rules(Rules& rules) {
  for (const char* name :
       {"index", "index_select", "gather", "take", "masked_select", "roll", "flip", "repeat",
        "tril", "triu", "diag", "diag_embed", "im2col", "reflection_pad1d", "reflection_pad2d",
        "replication_pad1d", "replication_pad2d"}) {
    rules[name] = replayed({"self"});
  }
  rules["cat"] = rules["stack"] = replayed({"tensors"});
  rules["embedding"] = replayed({"weight"});
  rules["constant_pad_nd"] = rules["index_fill"] = replayed({"self", "value"});
  rules["index_copy"] = rules["masked_scatter"] = replayed({"self", "source"});
  rules["select_scatter"] = rules["slice_scatter"] = replayed({"self", "src"});
  rules["index_add"] = rules["index_reduce"] = index_accumulated;
  rules["scatter_add"] = rules["scatter_reduce"] = scatter_accumulated;
  rules["scatter"] = [plain = replayed({"self", "src", "value"})](const Call& call) {
    return call["reduce"].isNone() ? plain(call) : scatter_accumulated(call);
  };
  rules["index_put"] =
      rules["_index_put_impl"] = [plain = replayed({"self", "values"})](const Call& call) {
        return call["accumulate"].toBool() ? put_accumulated(call) : plain(call);
      };
}

}  // namespace pqqa::record
