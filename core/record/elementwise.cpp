#include <array>
#include <cmath>
#include <numbers>

#include "pqqa/core/record/call.hpp"

namespace pqqa::record {
namespace {

using compiled::Function;
using compiled::Tape;

/// The operands of one element, in the order of the names that its rule lists.
struct Element {
  const Call& call;
  Tape& tape;
  Value a;
  Value b;
  Value c;

  [[nodiscard]] Value apply(Function function, Value x, double parameter = 0) const {
    return tape.apply(function, x, parameter);
  }
  [[nodiscard]] Value divide(Value x, Value y) const {
    return tape.multiply(x, apply(Function::power, y, -1));
  }
  [[nodiscard]] Value larger(Value x, Value y) const { return tape.maximum(std::array{x, y}); }
  [[nodiscard]] Value smaller(Value x, Value y) const {
    return larger(x.times(-1), y.times(-1)).times(-1);
  }
  [[nodiscard]] Value above(Value x, Value y) const {
    return apply(Function::step, tape.subtract(x, y));
  }
  [[nodiscard]] Value equal(Value x, Value y) const {
    return apply(Function::is_zero, tape.subtract(x, y));
  }
  [[nodiscard]] static Value negated(Value truth) { return truth.times(-1).plus(1); }
  [[nodiscard]] Value truth(Value x) const { return negated(equal(x, 0)); }
  [[nodiscard]] Value pick(Value truth, Value yes, Value no) const {
    if (truth.is_constant()) return truth.offset != 0 ? yes : no;
    return tape.add(no, tape.multiply(truth, tape.subtract(yes, no)));
  }
  [[nodiscard]] Value ceiling(Value x) const {
    return apply(Function::floor, x.times(-1)).times(-1);
  }
  [[nodiscard]] Value truncated(Value x) const {
    return pick(above(x, 0), apply(Function::floor, x), ceiling(x));
  }
  [[nodiscard]] Value power(Value base, Value exponent) const {
    if (exponent.is_constant()) return apply(Function::power, base, exponent.offset);
    return apply(Function::exp, tape.multiply(exponent, apply(Function::log, base)));
  }
};

using Names = std::vector<std::string_view>;

Rule elementwise(Names names, std::function<Value(const Element&)> compute) {
  return [names = std::move(names), compute = std::move(compute)](const Call& call) {
    std::array<Values, 3> operands;
    for (std::size_t i = 0; i < names.size(); ++i) operands[i] = call.broadcast(names[i]);
    Values values(call.result.numel());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto operand = [&](int which) {
        return operands[which].empty() ? Value() : operands[which][i];
      };
      values[i] = compute({call, call.tape, operand(0), operand(1), operand(2)});
    }
    return values;
  };
}

/// `source` in the type of the result.
Rule converted(std::string_view source) {
  return [source](const Call& call) {
    const Storage& from = *call.tensor(source).storage;
    const Storage& to = *call.result.storage;
    if (to.type == Type::other) call.refuse();
    if (to.type == Type::boolean && from.type != to.type)
      return elementwise({source}, [](const Element& e) { return e.truth(e.a); })(call);
    if (to.is_floating() || !from.is_floating()) return call.broadcast(source);
    return elementwise({source}, [](const Element& e) { return e.truncated(e.a); })(call);
  };
}

void add_arithmetic(Rules& rules) {
  using E = const Element&;
  const Names two{"self", "other"};
  const Names scaled{"self", "other", "alpha"};
  rules["add"] = elementwise(scaled, [](E e) {
    const Value sum = e.tape.add(e.a, e.b.times(e.c.offset));
    return e.call.result.type() == Type::boolean ? e.truth(sum) : sum;
  });
  rules["sub"] =
      elementwise(scaled, [](E e) { return e.tape.subtract(e.a, e.b.times(e.c.offset)); });
  rules["rsub"] =
      elementwise(scaled, [](E e) { return e.tape.subtract(e.b, e.a.times(e.c.offset)); });
  rules["mul"] = elementwise(two, [](E e) { return e.tape.multiply(e.a, e.b); });
  rules["div"] = [two](const Call& call) {
    const std::string_view mode = call.word("rounding_mode", "");
    return elementwise(two, [&](E e) {
      const Value ratio = e.divide(e.a, e.b);
      if (mode.empty()) return ratio;
      return mode == "floor" ? e.apply(Function::floor, ratio) : e.truncated(ratio);
    })(call);
  };
  rules["remainder"] = elementwise(two, [](E e) {
    return e.tape.subtract(e.a, e.tape.multiply(e.b, e.apply(Function::floor, e.divide(e.a, e.b))));
  });
  rules["pow"] = elementwise({"self", "exponent"}, [](E e) { return e.power(e.a, e.b); });
  const Names fused{"self", "tensor1", "tensor2"};
  rules["addcmul"] = elementwise(fused, [](E e) {
    return e.tape.add(e.a, e.tape.multiply(e.b, e.c).times(e.call.number("value", 1)));
  });
  rules["addcdiv"] = elementwise(fused, [](E e) {
    return e.tape.add(e.a, e.divide(e.b, e.c).times(e.call.number("value", 1)));
  });
  rules["lerp"] = elementwise({"self", "end", "weight"}, [](E e) {
    return e.tape.add(e.a, e.tape.multiply(e.c, e.tape.subtract(e.b, e.a)));
  });
  rules["hypot"] = elementwise(
      two, [](E e) { return e.power(e.tape.add(e.power(e.a, 2), e.power(e.b, 2)), 0.5); });
  rules["logaddexp"] = elementwise(two, [](E e) {
    return e.tape.add(e.a, e.apply(Function::softplus, e.tape.subtract(e.b, e.a)));
  });
  rules["copy"] = converted("src");
  rules["clone"] = rules["_to_copy"] = converted("self");
  rules["fill"] = elementwise({"value"}, [](E e) { return e.a; });
  rules["zero"] = elementwise({}, [](E /*e*/) { return Value(); });
}

void add_functions(Rules& rules) {
  using E = const Element&;
  using F = Function;
  const auto unary = [&](const char* name, std::function<Value(E)> compute) {
    rules[name] = elementwise({"self"}, std::move(compute));
  };
  for (const auto& [name, function] : {std::pair{"relu", F::relu},
                                       {"abs", F::abs},
                                       {"floor", F::floor},
                                       {"exp", F::exp},
                                       {"log", F::log},
                                       {"sigmoid", F::sigmoid},
                                       {"tanh", F::tanh},
                                       {"sin", F::sin},
                                       {"cos", F::cos},
                                       {"atan", F::atan},
                                       {"erf", F::erf}}) {
    unary(name, [own = function](E e) { return e.apply(own, e.a); });
  }
  for (const auto& [name, exponent] :
       {std::pair{"sqrt", 0.5}, {"rsqrt", -0.5}, {"reciprocal", -1}}) {
    unary(name, [own = exponent](E e) { return e.power(e.a, own); });
  }
  unary("neg", [](E e) { return e.a.times(-1); });
  unary("round", [](E e) {
    const double shift = std::pow(10, e.call.number("decimals", 0));
    return e.apply(F::round, e.a.times(shift)).times(1 / shift);
  });
  unary("ceil", [](E e) { return e.ceiling(e.a); });
  unary("trunc", [](E e) { return e.truncated(e.a); });
  unary("sign", [](E e) { return e.tape.subtract(e.above(e.a, 0), e.above(0, e.a)); });
  rules["sgn"] = rules["sign"];
  unary("exp2", [](E e) { return e.power(2, e.a); });
  unary("expm1", [](E e) { return e.apply(F::exp, e.a).plus(-1); });
  unary("log1p", [](E e) { return e.apply(F::log, e.a.plus(1)); });
  unary("log2", [](E e) { return e.apply(F::log, e.a).times(std::numbers::log2e); });
  unary("log10", [](E e) { return e.apply(F::log, e.a).times(std::numbers::log10e); });
  unary("tan", [](E e) { return e.divide(e.apply(F::sin, e.a), e.apply(F::cos, e.a)); });
  unary("sinh", [](E e) {
    return e.tape.subtract(e.apply(F::exp, e.a), e.apply(F::exp, e.a.times(-1))).times(0.5);
  });
  unary("cosh", [](E e) {
    return e.tape.add(e.apply(F::exp, e.a), e.apply(F::exp, e.a.times(-1))).times(0.5);
  });
  unary("erfc", [](E e) { return Element::negated(e.apply(F::erf, e.a)); });
  unary("silu", [](E e) { return e.tape.multiply(e.a, e.apply(F::sigmoid, e.a)); });
  unary("log_sigmoid_forward", [](E e) { return e.apply(F::softplus, e.a.times(-1)).times(-1); });
  unary("gelu", [](E e) {
    if (e.call.word("approximate", "none") != "none") e.call.refuse();
    return e.tape.multiply(e.a, e.apply(F::erf, e.a.times(1 / std::numbers::sqrt2)).plus(1))
        .times(0.5);
  });
  rules["softplus"] = elementwise({"self", "beta"}, [](E e) {
    return e.apply(F::softplus, e.a.times(e.b.offset)).times(1 / e.b.offset);
  });
  rules["leaky_relu"] = elementwise({"self", "negative_slope"}, [](E e) {
    return e.tape.add(e.a.times(e.b.offset), e.apply(F::relu, e.a).times(1 - e.b.offset));
  });
  unary("elu", [](E e) {
    const Value below =
        e.apply(F::exp, e.smaller(e.a, 0).times(e.call.number("input_scale", 1))).plus(-1);
    return e.tape.add(e.apply(F::relu, e.a), below.times(e.call.number("alpha", 1)))
        .times(e.call.number("scale", 1));
  });
}

void add_choices(Rules& rules) {
  using E = const Element&;
  const Names two{"self", "other"};
  rules["maximum"] = rules["fmax"] = elementwise(two, [](E e) { return e.larger(e.a, e.b); });
  rules["minimum"] = rules["fmin"] = elementwise(two, [](E e) { return e.smaller(e.a, e.b); });
  rules["clamp"] = rules["clamp_min"] = rules["clamp_max"] = [](const Call& call) {
    const auto has = [&](const char* name) { return !call[name].is_none(); };
    return elementwise({"self", "min", "max"}, [low = has("min"), high = has("max")](E e) {
      const Value raised = low ? e.larger(e.a, e.b) : e.a;
      return high ? e.smaller(raised, e.c) : raised;
    })(call);
  };
  rules["hardtanh"] = elementwise({"self", "min_val", "max_val"},
                                  [](E e) { return e.smaller(e.larger(e.a, e.b), e.c); });
  rules["where"] = [](const Call& call) {
    if (call["self"].is_none()) call.refuse();
    return elementwise({"condition", "self", "other"},
                       [](E e) { return e.pick(e.a, e.b, e.c); })(call);
  };
  rules["masked_fill"] =
      elementwise({"mask", "value", "self"}, [](E e) { return e.pick(e.a, e.b, e.c); });
  rules["gt"] = elementwise(two, [](E e) { return e.above(e.a, e.b); });
  rules["lt"] = elementwise(two, [](E e) { return e.above(e.b, e.a); });
  rules["le"] = elementwise(two, [](E e) { return Element::negated(e.above(e.a, e.b)); });
  rules["ge"] = elementwise(two, [](E e) { return Element::negated(e.above(e.b, e.a)); });
  rules["eq"] = elementwise(two, [](E e) { return e.equal(e.a, e.b); });
  rules["ne"] = elementwise(two, [](E e) { return Element::negated(e.equal(e.a, e.b)); });
  rules["logical_not"] = elementwise({"self"}, [](E e) { return e.equal(e.a, 0); });
  rules["logical_and"] =
      elementwise(two, [](E e) { return e.tape.multiply(e.truth(e.a), e.truth(e.b)); });
  rules["logical_or"] = elementwise(two, [](E e) { return e.larger(e.truth(e.a), e.truth(e.b)); });
  for (const std::string name : {"not", "and", "or"}) {
    rules["bitwise_" + name] = [logical = rules["logical_" + name]](const Call& call) {
      if (call.result.type() != Type::boolean) call.refuse();
      return logical(call);
    };
  }
}

}  // namespace

void add_elementwise_rules(Rules& rules) {
  add_arithmetic(rules);
  add_functions(rules);
  add_choices(rules);
}

}  // namespace pqqa::record
