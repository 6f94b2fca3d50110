#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "pqqa/core/formula/position.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa::compiled {

enum class MoveKind : std::uint8_t {
  single,     // one dial
  trade,      // two dials of a family exchange their settings, or two numbers an amount
  balanced,   // one dial, and a second that evens out a sum which the first disturbs
  relief,     // a change that lowers a violated row or a peak
  insertion,  // a short run of a permutation goes elsewhere
  reversal,
  inverse_insertion,  // the same two, for a permutation that says where each item stands
  inverse_reversal,
  chain,  // a single change and what it calls for; see Chains
};
inline constexpr int kMoveKinds = 9;

/// Proposes moves from a position. It draws on the inputs in focus, which by default are all.
class Moves {
 public:
  /// All three must outlive this object.
  Moves(const Network& network, const Position& position, Random& random);

  /// `in_focus` has a flag per input. Call it after each load of another setting.
  void set_focus(std::vector<std::uint8_t> in_focus);
  /// Call it after each commit.
  void note(std::span<const Change> made);

  [[nodiscard]] bool offers(MoveKind kind) const { return offered_[static_cast<int>(kind)]; }

  /// False if this try found none.
  bool propose(MoveKind kind, Move& move);

  using Visit = std::function<void(const Move&)>;
  /// Visits up to `most` moves that shift a unit's argument in the direction of `amount`; a number
  /// shifts it by just that amount.
  void for_each_push(Index unit, double amount, int most, const Visit& visit);
  /// Visits every single change and trade within a permutation, if there are at most `most`.
  bool for_each_neighbor(int most, const Visit& visit);

  /// The amount that makes a violated row hold.
  [[nodiscard]] double shortfall(std::int32_t row) const {
    return -position_.argument(formula_.rows[row].node);
  }

  std::int64_t take_work() { return std::exchange(work_, 0); }
  void transfer(Archive& archive) { archive(in_focus_, singles_, permuted_, raised_); }

 private:
  /// An input, and by how much it would have to change.
  struct Push {
    Index input;
    double amount;
  };

  [[nodiscard]] double setting(std::int32_t dial) const { return position_.setting()[dial]; }
  template <typename Item>
  const Item& any_of(std::span<const Item> items) {
    return items[random_.below(items.size())];
  }

  bool single(Move& move);
  bool trade(Move& move);
  bool balanced(Move& move);
  bool relief(Move& move);
  bool rearrange(bool inverse, bool reverses, Move& move);

  double nudged(Index input);
  [[nodiscard]] double within_range(Index input, double value) const;
  /// Another position of a choice that is in focus.
  std::optional<std::int32_t> other_position(std::int32_t dial);
  /// Follows random terms down from a unit.
  std::optional<Push> find_push(Index unit, double amount);
  [[nodiscard]] bool can_take(const Push& push) const;
  /// Appends the change that makes the push. A choice that has to leave goes to `vacated` if it
  /// can.
  bool take(const Push& push, std::int32_t vacated, Move& move);
  /// Appends a change of a choice, and in a permutation that of the dial which it displaces.
  void choose(std::int32_t dial, std::int32_t position, Move& move) const;
  bool take_any_push(Index unit, double amount, std::int32_t vacated, Move& move);

  const Network& network_;
  const Space& space_;
  const Formula& formula_;
  const Position& position_;
  Random& random_;
  std::array<bool, kMoveKinds> offered_{};

  std::vector<std::uint8_t> in_focus_;
  std::vector<Index> singles_;   // the inputs in focus, outside permutations
  std::vector<Index> permuted_;  // and within them
  IndexSet raised_;              // flips in focus that are high, since often few are
  std::int64_t work_ = 0;
  Move scratch_;
  std::vector<std::int32_t> order_;
};

}  // namespace pqqa::compiled
