// Under mpirun, with three processes: rank 1 leaves while the others solve, and they must learn so.
// With the argument "own-mpi", the program starts and ends MPI itself.

#include <mpi.h>

#include <iostream>
#include <string_view>

#include "pqqa/core/search.hpp"
#include "pqqa/core/team.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/problems/generators/generate.hpp"
#include "pqqa/problems/maxcut.hpp"

namespace {

bool learns_of_leaver(pqqa::Team* team) {
  try {
    pqqa::search(pqqa::MaxCut(pqqa::generate("regular:n=40,d=5")), {.steps = 100, .team = team});
  } catch (const pqqa::Error& error) {
    std::cout << error.what() << '\n';
    return std::string_view(error.what()).starts_with("rank 1 has left");
  }
  return false;
}

}  // namespace

int main(int argc, char** argv) {
  const bool owns_mpi = argc > 1 && std::string_view(argv[1]) == "own-mpi";
  if (owns_mpi) MPI_Init(nullptr, nullptr);
  pqqa::Team* team = pqqa::Team::launched();
  if (team == nullptr) return 1;
  // The second search must not wait either.
  const bool passed = team->rank() == 1 || (learns_of_leaver(team) && learns_of_leaver(team));
  if (owns_mpi) MPI_Finalize();
  return passed ? 0 : 1;
}
