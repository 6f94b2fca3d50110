#include "pqqa/problems/generators/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <optional>
#include <string>

#include "pqqa/problems/formats/text/words.hpp"
#include "pqqa/problems/generators/limits.hpp"

namespace pqqa {
namespace {

using formats::excerpt;
using formats::lower_case;
using formats::trim;

/// The "key=value,..." part of a spec.
class Parameters {
 public:
  Parameters(std::string_view list, const std::vector<std::string_view>& keys) {
    while (!trim(list).empty()) {
      const std::string_view item = list.substr(0, list.find(','));
      list.remove_prefix(std::min(item.size() + 1, list.size()));
      const std::size_t equals = item.find('=');
      if (equals == std::string_view::npos) {
        throw InputError(fmt::format("expected key=value, but found {}", excerpt(item)));
      }
      const std::string key = lower_case(trim(item.substr(0, equals)));
      if (key != "seed" && std::ranges::find(keys, key) == keys.end()) {
        throw InputError(fmt::format("{} is not one of its keys: {} and seed", excerpt(key),
                                     fmt::join(keys, ", ")));
      }
      if (!values_.emplace(key, trim(item.substr(equals + 1))).second) {
        throw InputError(fmt::format("{} is given twice", key));
      }
    }
    if (const auto given = values_.find("seed"); given != values_.end()) parse_seed(given->second);
  }

  [[nodiscard]] double real(const std::string& key, std::optional<double> fallback = {}) const {
    const auto given = values_.find(key);
    if (given == values_.end()) {
      if (!fallback) throw InputError(fmt::format("{}= is missing", key));
      return *fallback;
    }
    const auto value = formats::to_real(given->second);
    if (!value || !std::isfinite(*value)) {
      throw InputError(fmt::format("{} must be a number, not {}", key, excerpt(given->second)));
    }
    return *value;
  }

  [[nodiscard]] Node count(const std::string& key, std::optional<double> fallback = {}) const {
    const double value = real(key, fallback);
    if (value != std::floor(value)) {
      throw InputError(fmt::format("{} must be a whole number, not {}", key, value));
    }
    generators::require_range(key, value, 0, generators::kMaxNodes);
    return static_cast<Node>(value);
  }

  [[nodiscard]] std::uint64_t seed() const { return seed_; }

 private:
  void parse_seed(std::string_view word) {
    const char* end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, seed_);
    if (error == std::errc() && stop == end) return;
    throw InputError(
        fmt::format("seed must be a whole number from 0 to 2^64 - 1, not {}", excerpt(word)));
  }

  std::map<std::string, std::string_view> values_;
  std::uint64_t seed_ = kDefaultGraphSeed;
};

/// The defaults are those of the BHOSLIB graphs, at the threshold where the model is hardest.
Graph generate_rb(const Parameters& given) {
  const Node cliques = given.count("n");
  const Node size = given.count("k", std::round(std::pow(cliques, 0.8)));
  const double tightness = given.real("p", 0.25);
  const double exponent = std::log(size) / std::log(cliques);
  const double threshold = tightness > 0 ? -exponent / std::log1p(-tightness) : 0;
  return model_rb(cliques, size, tightness, given.real("r", threshold), given.seed());
}

Graph generate_family(const std::string& family, std::string_view list) {
  if (family == "regular") {
    const Parameters given(list, {"n", "d"});
    const Node nodes = given.count("n");
    return random_regular(nodes, given.count("d"), given.seed());
  }
  if (family == "er") {
    const Parameters given(list, {"n", "p"});
    const Node nodes = given.count("n");
    return erdos_renyi(nodes, given.real("p"), given.seed());
  }
  if (family == "ba") {
    const Parameters given(list, {"n", "m"});
    const Node nodes = given.count("n");
    return barabasi_albert(nodes, given.count("m"), given.seed());
  }
  if (family == "rb") return generate_rb(Parameters(list, {"n", "k", "p", "r"}));
  if (family == "queen") {
    const Parameters given(list, {"n", "m"});
    const Node rows = given.count("n");
    return queen(rows, given.count("m", rows));
  }
  if (family == "mycielski") return mycielski(Parameters(list, {"k"}).count("k"));
  throw InputError(
      "the family must be regular, er, ba, rb, queen or mycielski, as in regular:n=1000,d=20");
}

}  // namespace

Graph generate(std::string_view spec) {
  const std::size_t colon = std::min(spec.find(':'), spec.size());
  try {
    return generate_family(lower_case(trim(spec.substr(0, colon))),
                           spec.substr(std::min(colon + 1, spec.size())));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot generate {}: {}", excerpt(spec), error.what()));
  }
}

}  // namespace pqqa
