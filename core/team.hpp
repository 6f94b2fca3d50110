#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace pqqa {

/// The processes of an MPI job, which share out the replicas of one run. Every process must make
/// the same calls in the same order, from the thread that called launched(). Where one makes
/// another call, or exits, the others' next call throws Error instead of waiting for it.
class Team {
 public:
  /// The team that mpirun or srun started; null for a process on its own, or with PQQA_NO_MPI=1 in
  /// the environment. It starts MPI unless the program has. Throws InputError if there are several
  /// processes that cannot meet: the build has no MPI, or not the launcher's.
  static Team* launched();
  /// How many processes a launcher says that it has started, or 0 without one.
  static int launched_processes();

  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  /// The same among the processes of this machine.
  [[nodiscard]] int local_rank() const { return local_rank_; }
  [[nodiscard]] int local_size() const { return local_size_; }

  /// Runs `body`. If it throws on one process, it throws on all, with that message, at their next
  /// exchange; so nobody waits for a process that has given up.
  void together(const std::function<void()>& body);

  /// Replaces each value by its sum over all processes.
  void sum(std::span<double> values);
  double largest(double value);
  /// Everyone's bytes, by rank.
  std::vector<std::string> gather(const std::string& bytes);

 private:
  struct Link;

  Team();
  /// Every exchange starts with this, and names its `purpose`. Returns the largest `value`.
  double check_in(double purpose, double value = 0, const std::exception* failure = nullptr);

  int rank_ = 0;
  int size_ = 1;
  int local_rank_ = 0;
  int local_size_ = 1;
  bool failure_shared_ = false;
  std::optional<int> leaver_;   // once a process has left, nothing more is sent
  std::unique_ptr<Link> link_;  // last, since it reads the others as it closes
};

/// Whether this process is the one that prints and writes.
inline bool leads(const Team* team) { return team == nullptr || team->rank() == 0; }

/// Team::together, for a process that may be on its own.
inline void together(Team* team, const std::function<void()>& body) {
  team != nullptr ? team->together(body) : body();
}

}  // namespace pqqa
