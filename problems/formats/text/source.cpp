#include "pqqa/problems/formats/text/source.hpp"

#include <limits>

#include "pqqa/optim/support/memory.hpp"

namespace pqqa::formats {

void Source::skip_title(const Lines& at) {
  if (std::exchange(title_reported, true)) return;
  warn("skipped line {} as a title: {}", at.number(), excerpt(trim(at.line())));
}

std::vector<double> Source::read_counts() {
  while (lines.next_data()) {
    if (auto counts = to_counts(lines.words()); !counts.empty()) return counts;
    if (looks_numeric(lines.words().next())) break;
    skip_title(lines);
  }
  return {};
}

void Source::require_room(double nodes, double edges) const {
  // The peak, when the listing is sorted or becomes compressed rows.
  constexpr double kBytesPerNode = 24;
  constexpr double kBytesPerEdge = 40;
  constexpr Node kMaxNodes = std::numeric_limits<Node>::max() - 1;
  require_memory(kBytesPerNode * nodes + kBytesPerEdge * edges,
                 fmt::format("{}:{}: a graph of {:.15g} nodes and {:.15g} edges", lines.name(),
                             lines.number(), nodes, edges));
  if (nodes > kMaxNodes) lines.fail("{:.15g} nodes are over the limit of {}", nodes, kMaxNodes);
}

void Source::require_complete(std::int64_t found, std::int64_t declared,
                              std::string_view items) const {
  if (found >= declared) return;
  lines.fail("the file is cut off: it ends after {} of the {} {} that it declares", found, declared,
             items);
}

}  // namespace pqqa::formats
