// An operation that only moves data is run again on tensors of serial numbers, which shows where
// everything goes.

#include <algorithm>

#include "pqqa/core/record/call.hpp"
#include "pqqa/optim/support/lists.hpp"

namespace pqqa::record {
namespace {

/// `data` names the arguments that are moved.
Rule replayed(std::vector<std::string_view> data) {
  return [data = std::move(data)](const Call& call) {
    Values pool{Value()};  // what an operation pads with
    const auto add_to_pool = [&](const Array& tensor) {
      const Values own = call.shadows.read(tensor);
      pool.insert(pool.end(), own.begin(), own.end());
    };
    Operation::Serials serials;
    for (const Argument& argument : call.operation.arguments) {
      if (std::ranges::count(data, argument.name) == 0) {
        if (!argument.is_written) call.require_fixed(argument.name);
        continue;
      }
      serials[argument.name] = std::ssize(pool);
      if (const auto* tensor = argument.as<Array>()) {
        add_to_pool(*tensor);
      } else if (const auto* tensors = argument.as<std::vector<Array>>()) {
        std::ranges::for_each(*tensors, add_to_pool);
      } else {
        pool.emplace_back(call.number(argument.name, 0));
      }
    }
    Values values;
    for (const std::int64_t number : call.operation.replay(serials)) values.push_back(pool[number]);
    return values;
  };
}

/// Combines each element of `self` with the sources that `places` sends there.
Values accumulated(const Call& call, const Sizes& places, const Values& sources) {
  if (places.size() != sources.size()) call.refuse();
  const std::string_view way = call.word("reduce", "sum");
  const bool includes_self = call.number("include_self", 1) != 0;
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
  call.require_fixed("index");
  return accumulated(call, call.operation.places_read_by("index_select").places,
                     call.shadows.read(call.tensor("source")));
}

Values scatter_accumulated(const Call& call) {
  call.require_fixed("index");
  const auto [shape, places] = call.operation.places_read_by("gather");
  if (call["src"].is_none())
    return accumulated(call, places, Values(places.size(), call.number("value", 0)));
  // The sources may reach further than the index.
  Array sources = call.tensor("src");
  if (sources.dim() == std::ssize(shape)) sources.sizes = shape;
  return accumulated(call, places, call.shadows.read(sources));
}

Values put_accumulated(const Call& call) {
  call.require_fixed("indices");
  const auto [shape, places] = call.operation.places_read_by("index");
  return accumulated(call, places, call.shadows.read(call.tensor("values").expand(shape)));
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
    return call["reduce"].is_none() ? plain(call) : scatter_accumulated(call);
  };
  rules["index_put"] =
      rules["_index_put_impl"] = [plain = replayed({"self", "values"})](const Call& call) {
        return call.number("accumulate", 0) != 0 ? put_accumulated(call) : plain(call);
      };
}

}  // namespace pqqa::record
