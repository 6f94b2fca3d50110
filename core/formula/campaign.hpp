#pragma once

#include <memory>
#include <vector>

#include "pqqa/core/formula/linear_episode.hpp"
#include "pqqa/core/formula/motion.hpp"
#include "pqqa/core/formula/portfolio.hpp"
#include "pqqa/core/formula/walk.hpp"

namespace pqqa::compiled {

/// What the compiled engine's replicas are told, and what they leave behind, from round to round.
class Campaign {
 public:
  /// For this process's replicas, of which the first has that number. The program must outlive it.
  Campaign(const Program& program, const Motion& motion, int first, int count, bool cooperates);

  /// `best` is the run's best solution.
  void begin(MethodPair methods, const Labels& best);
  /// Tells the explorers of a solution that a replica has found.
  void share(const Labels& labels);

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const Motion& motion() const { return motion_; }
  [[nodiscard]] MethodPair methods() const { return methods_; }
  [[nodiscard]] int method(int replica) const { return methods_[(first_ + replica) % 2]; }
  [[nodiscard]] const std::vector<double>& best() const { return best_; }
  /// The replica's episode for this round's method. Replicas may ask from their own threads.
  Episode& episode(int replica);

  /// No feasible solution has a lower objective.
  [[nodiscard]] double bound() const;
  /// Whether some explorer has nothing left to try.
  [[nodiscard]] bool is_explored() const;
  /// By constraint, how often one of its rows was seen violated.
  [[nodiscard]] std::vector<double> conflicts() const;

  /// Without the episodes.
  void transfer(Archive& archive);

 private:
  struct Member {
    Lessons lessons;
    std::unique_ptr<linear::Explorer> explorer;
    std::unique_ptr<Episode> walk;
    std::unique_ptr<Episode> weighted;
    std::unique_ptr<Episode> tree;
    std::unique_ptr<Episode> squares;
  };

  void add_explorer(Member& member) const;

  const Program& program_;
  Motion motion_;
  int first_;
  bool cooperates_;
  MethodPair methods_{};
  std::vector<double> best_;
  linear::Prices prices_;  // the best that the explorers had when the round began
  std::vector<Member> members_;
};

}  // namespace pqqa::compiled
