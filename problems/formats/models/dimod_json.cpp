#include "pqqa/problems/formats/models/qubo_forms.hpp"
#include "pqqa/problems/formats/text/json.hpp"
#include "pqqa/problems/formats/text/names.hpp"

namespace pqqa::formats {

Listing read_dimod_json(Source& source, QuboRemarks& remarks) {
  const Lines& lines = source.lines;
  const Json model = parse_json(source);
  const auto says = [&](const char* key, const char* value) {
    return model.contains(key) && model[key].is_string() && model[key] == value;
  };
  if (!model.contains("linear_biases")) {
    lines.fail("a QUBO in JSON must be what dimod's BinaryQuadraticModel.to_serializable() gives");
  }
  if (!says("variable_type", "SPIN") && !says("variable_type", "BINARY")) {
    lines.fail("the \"variable_type\" must be BINARY or SPIN");
  }
  remarks.spins = says("variable_type", "SPIN");
  const auto number = [&](const Json& value, std::string_view what) {
    if (!value.is_number()) lines.fail("\"{}\" holds something other than a number", what);
    return value.get<double>();
  };
  if (model.contains("offset")) remarks.offset = number(model["offset"], "offset");
  const auto list = [&](const char* key, const Json& like) -> const Json& {
    const Json& found = json_list(model, key, lines);
    if (found.size() != like.size()) {
      lines.fail("\"{}\" has {} values for {} biases", key, found.size(), like.size());
    }
    return found;
  };

  const Json& linear = json_list(model, "linear_biases", lines);
  Listing listing;
  for (const Json& label : list("variable_labels", linear)) {
    const Node variable = listing.nodes++;
    listing.names.push_back(plain_name(json_name(label, lines)));
    listing.edges.push_back({variable, variable, number(linear[variable], "linear_biases")});
  }
  if (!are_distinct_names(listing.names)) lines.fail("the labels are not all different");
  drop_plain_numbering(listing.names);

  const Json& quadratic = json_list(model, "quadratic_biases", lines);
  const Json& heads = list("quadratic_head", quadratic);
  const Json& tails = list("quadratic_tail", quadratic);
  for (std::size_t at = 0; at < quadratic.size(); ++at) {
    const auto variable = [&](const Json& ends) {
      if (!ends[at].is_number_unsigned() || ends[at].get<std::uint64_t>() >= linear.size()) {
        lines.fail("interaction {} is not between two of the {} variables", at + 1, linear.size());
      }
      return ends[at].get<Node>();
    };
    listing.edges.push_back(
        {variable(heads), variable(tails), number(quadratic[at], "quadratic_biases")});
    if (heads[at] == tails[at]) lines.fail("interaction {} joins a variable to itself", at + 1);
  }
  return listing;
}

}  // namespace pqqa::formats
