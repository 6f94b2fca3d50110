#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

/// The named values of a graph's edges, or of its nodes, of which one may be the weight.
class Attributes {
 public:
  /// `owner` counts the edges, or the nodes, from 0.
  void add(std::int64_t owner, std::string_view key, std::string_view value, const Lines& lines);
  /// Reads a Python dictionary, such as NetworkX's {'weight': np.float64(2.5)}.
  void add_dictionary(std::int64_t owner, std::string_view dictionary, const Lines& lines);
  /// For the owners that lack the key; otherwise they weigh 1.
  void set_default(std::string_view key, std::string_view value, const Lines& lines) {
    add(kEveryOwner, key, value, lines);
  }

  /// Takes the key that the options name, else `weight`, else the only numeric one. Both warn of
  /// the keys that they leave.
  void weigh_edges(std::vector<Edge>& edges, Source& source) const;
  /// By the key `weight`; empty without it.
  [[nodiscard]] std::vector<double> node_weights(Node nodes, Source& source) const;

 private:
  static constexpr std::int64_t kEveryOwner = -1;

  struct Values {
    std::vector<std::pair<std::int64_t, double>> numbers;
    /// The first value that is not a finite number, if there is one.
    std::string other;
    std::int64_t other_line = 0;
  };
  using Keys = std::map<std::string, Values, std::less<>>;

  [[nodiscard]] Keys::const_iterator find(std::string_view key) const;
  [[nodiscard]] Keys::const_iterator choose_edge_key(Source& source) const;
  [[nodiscard]] std::vector<double> weights(Keys::const_iterator key, std::size_t owners, bool used,
                                            const Lines& lines) const;
  void warn_of_others(Keys::const_iterator taken, std::string_view owner, Source& source) const;

  Keys keys_;
};

/// "'a', 'b' and 'c'", or the first few and how many more.
std::string quoted_list(const std::vector<std::string>& names);

}  // namespace pqqa::formats
