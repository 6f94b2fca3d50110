#include "pqqa/apps/cli/binding.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <unistd.h>

#include "pqqa/core/team.hpp"

namespace pqqa::cli {
namespace {

/// 0 if the system does not say.
int cores_of(pid_t process) {
  cpu_set_t cores;
  return ::sched_getaffinity(process, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 0;
}

}  // namespace

std::optional<std::string> binding_warning(const Options& options) {
  const int launched = Team::launched_processes();
  if (launched == 0) return std::nullopt;
  const int own = cores_of(::getpid());
  const int launchers = cores_of(::getppid());
  const int sharing = options.team != nullptr ? options.team->local_size() : launched;
  const int wanted = options.threads.value_or(launchers / sharing);
  if (own == 0 || own >= launchers || own >= wanted) return std::nullopt;
  return fmt::format(
      "the launcher has bound this process to {} of its {} cores, too few for {} threads; give "
      "mpirun --bind-to none, or srun --cpus-per-task",
      own, launchers, wanted);
}

}  // namespace pqqa::cli
