#pragma once

#include "pqqa/core/formula/moves.hpp"

namespace pqqa::compiled {

/// Moves of many changes. After the first, each row that broke gets its best repair, the room that
/// opened in others is filled, and the reals that a changed dial multiplies are fitted anew.
/// Closing a facility thus moves its customers, and opening one attracts them.
class Chains {
 public:
  /// All four must outlive this object.
  Chains(const Network& network, Position& position, Moves& moves, Random& random);

  /// Makes the move and what it calls for, and returns the cost of it all.
  double extend(const Move& first);
  /// Takes the latest chain back.
  void retract();
  /// Each dial that it changed, with its setting before.
  [[nodiscard]] const Move& reverse() const { return reverse_; }

 private:
  /// Makes the move if it costs less than `limit`.
  bool make(const Move& move, double limit);
  double cost_of(const Move& move);
  [[nodiscard]] bool is_untouched(const Move& move) const;
  void repair();
  void fill();
  void fit_reals();
  void fit_real(Index input);

  const Network& network_;
  const Space& space_;
  Position& position_;
  Moves& moves_;
  Random& random_;

  bool has_reals_ = space_.has_reals();
  double total_ = 0;
  Move reverse_;
  std::vector<std::uint8_t> in_chain_;   // by dial
  std::vector<std::int32_t> disturbed_;  // rows that got worse
  std::vector<std::int32_t> loosened_;   // rows to which the first move gave room
  Move best_;
  Move trial_;
};

}  // namespace pqqa::compiled
