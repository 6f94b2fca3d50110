#include <limits>

#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa {

Loaded<QapMatrices> read_qaplib(InputFile file, const ReadOptions& options) {
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  formats::Source source(text, file.name, options);
  formats::skip_titles(source);
  formats::Lines first = source.lines;
  first.next_data();
  const std::int64_t beside_size = formats::count_words(first.words()) - 1;
  std::int64_t below = 0;
  for (formats::Lines rest = first; rest.next_data();) below += formats::count_words(rest.words());

  formats::NumberStream numbers(source);
  QapMatrices matrices{
      static_cast<Node>(numbers.whole(1, std::numeric_limits<Node>::max(), "size"))};
  const std::int64_t entries = std::int64_t{matrices.size} * matrices.size;
  // Some copies put the optimum, or a bound and the best known cost, beside the size.
  if (beside_size > 0 && beside_size <= 2 && beside_size + below != 2 * entries) {
    const std::vector<double> costs = numbers.reals(beside_size, "known costs");
    source.warn("took {} after the size for a known cost", costs.back());
    if (costs.back() != 0) matrices.stated_optimum = costs.back();
  }
  matrices.flows = numbers.reals(entries, "entries of the first matrix");
  matrices.distances = numbers.reals(entries, "entries of the second matrix");
  numbers.require_end();
  return {std::move(matrices), std::move(source.warnings)};
}

}  // namespace pqqa
