#include "pqqa/core/engines/pulls.hpp"

#include <cmath>

namespace pqqa {

std::vector<double> relative_pulls(const Structure& structure) {
  const Adjacency& pattern = *structure.pattern;
  std::vector<double> pulls(pattern.nodes());
  long double total = 0;
  Node pulled = 0;
  for (Node i = 0; i < pattern.nodes(); ++i) {
    long double squares = 0;  // the square of a double can be out of a double's range
    for (auto arc = pattern.offsets[i]; arc < pattern.offsets[i + 1]; ++arc) {
      const long double coupling = structure.coupling_at(arc);
      squares += coupling * coupling;
    }
    total += pulls[i] = static_cast<double>(std::sqrt(squares));
    pulled += pulls[i] > 0 ? 1 : 0;
  }
  for (double& pull : pulls) pull = pull > 0 ? static_cast<double>(pull / total * pulled) : 1;
  return pulls;
}

}  // namespace pqqa
