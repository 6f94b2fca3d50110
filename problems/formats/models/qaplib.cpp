// The two formats that are nothing but counts followed by numbers.

#include <limits>

#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa {
namespace {

using formats::NumberStream;

constexpr std::int64_t kMostItems = std::numeric_limits<Node>::max();

/// How many words the first line of data has.
int first_line_words(formats::Lines lines) {
  lines.next_data();
  int count = 0;
  for (formats::Words words = lines.words(); !words.next().empty();) ++count;
  return count;
}

std::vector<double> read_sizes(NumberStream& numbers, const formats::Lines& lines,
                               std::int64_t count, std::string_view what) {
  std::vector<double> sizes = numbers.reals(count, what);
  if (const double least = std::ranges::min(sizes); least < 0) {
    lines.fail("the {} that end here must not be negative, but one is {}", what, least);
  }
  return sizes;
}

}  // namespace

Loaded<std::vector<KnapsackTable>> read_knapsacks(InputFile file, const ReadOptions& options) {
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  formats::Source source(text, file.name, options);
  formats::skip_titles(source);
  const bool counted = first_line_words(source.lines) == 1;
  NumberStream numbers(source);
  std::vector<KnapsackTable> tables;
  for (auto left = counted ? numbers.whole(1, kMostItems, "number of problems") : 1; left > 0;
       --left) {
    const std::int64_t items = numbers.whole(1, kMostItems, "number of items");
    const std::int64_t limits = numbers.whole(1, kMostItems, "number of constraints");
    KnapsackTable& table = tables.emplace_back();
    table.stated_optimum = numbers.real("optimum, which may be 0");
    table.profits = numbers.reals(items, "profits");
    table.weights = read_sizes(numbers, source.lines, items * limits, "weights");
    table.capacities = read_sizes(numbers, source.lines, limits, "capacities");
  }
  numbers.require_end();
  return {std::move(tables), std::move(source.warnings)};
}

Loaded<QapMatrices> read_qaplib(InputFile file, const ReadOptions& options) {
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  formats::Source source(text, file.name, options);
  formats::skip_titles(source);
  const int header_words = first_line_words(source.lines);
  NumberStream numbers(source);
  QapMatrices matrices{static_cast<Node>(numbers.whole(1, kLargestPermutation, "size"))};
  const std::int64_t entries = std::int64_t{matrices.size} * matrices.size;
  if (header_words == 2)
    source.warn("skipped {} after the size, as a known cost", numbers.real(""));
  matrices.flows = numbers.reals(entries, "entries of the first matrix");
  matrices.distances = numbers.reals(entries, "entries of the second matrix");
  numbers.require_end();
  return {std::move(matrices), std::move(source.warnings)};
}

}  // namespace pqqa
