#include "pqqa/core/team.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "pqqa/optim/error.hpp"

#if PQQA_WITH_MPI
#include <mpi.h>
#endif

namespace pqqa {
namespace {

bool has_opted_out() {
  const char* value = std::getenv("PQQA_NO_MPI");
  return value != nullptr && *value != '\0' && std::string_view(value) != "0";
}

constexpr const char* kHowToOptOut = "set PQQA_NO_MPI=1 to have each work on its own";

/// Why a process checks in. A sum adds its length.
enum Purpose : std::uint8_t { kEndOfBody, kLargest, kGather, kSum };

/// What it says then. Of each, the largest counts; so a rank is given as its distance from the
/// end, and 0 stands for none.
enum Vote : std::uint8_t { kValue, kFailed, kLeft, kPurpose, kMinusPurpose, kVotes };
using Votes = std::array<double, kVotes>;

enum Failure : std::uint8_t { kOther, kInput };

}  // namespace

#if PQQA_WITH_MPI

/// MPI's default is to end the job on an error of its own, so no result needs checking.
struct Team::Link {
  static bool is_wanted() {
    int started = 0;
    int size = 0;
    MPI_Initialized(&started);
    if (started != 0) MPI_Comm_size(MPI_COMM_WORLD, &size);
    // Starting MPI without a launcher takes a second.
    return size > 1 || launched_processes() > 1;
  }

  explicit Link(Team& team) : owner(team) {
    int provided = 0;
    MPI_Initialized(&borrowed);
    if (borrowed == 0) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    // A communicator of our own keeps these messages apart from the program's.
    MPI_Comm_dup(MPI_COMM_WORLD, &all);
    MPI_Comm_rank(all, &team.rank_);
    MPI_Comm_size(all, &team.size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &team.local_rank_);
    MPI_Comm_size(machine, &team.local_size_);
    MPI_Comm_free(&machine);
    // MPI_Finalize deletes this attribute first, whether we call it or the program does.
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, leave, &farewell, nullptr);
    MPI_Comm_set_attr(MPI_COMM_SELF, farewell, this);
  }

  ~Link() {
    int finished = 0;
    MPI_Finalized(&finished);
    if (finished != 0) return;
    if (borrowed == 0) {
      MPI_Finalize();
    } else {
      // The program is exiting without MPI_Finalize, for which the launcher ends the job.
      waits_for_others = false;
      MPI_Comm_delete_attr(MPI_COMM_SELF, farewell);
    }
  }

  /// A last check-in, which tells whoever is still at work.
  static int leave(MPI_Comm /*self*/, int /*key*/, void* attribute, void* /*extra*/) {
    const Link& link = *static_cast<const Link*>(attribute);
    Votes votes{};
    votes[kLeft] = link.owner.size_ - link.owner.rank_;
    if (link.waits_for_others && !link.owner.leaver_) link.reduce(votes, /*adding=*/false);
    return MPI_SUCCESS;
  }

  /// MPI counts in `int`, so long arrays go in pieces.
  template <typename Item, typename Send>
  static void in_pieces(std::span<Item> items, const Send& send) {
    for (std::size_t done = 0; done < items.size(); done += INT_MAX) {
      send(&items[done], static_cast<int>(std::min<std::size_t>(items.size() - done, INT_MAX)));
    }
  }

  void reduce(std::span<double> values, bool adding) const {
    in_pieces(values, [&](double* first, int count) {
      MPI_Allreduce(MPI_IN_PLACE, first, count, MPI_DOUBLE, adding ? MPI_SUM : MPI_MAX, all);
    });
  }

  void broadcast(std::string& bytes, int sender) const {
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, sender, all);
    bytes.resize(size);
    in_pieces(std::span(bytes),
              [&](char* first, int count) { MPI_Bcast(first, count, MPI_CHAR, sender, all); });
  }

  const Team& owner;
  int borrowed = 0;
  int farewell = MPI_KEYVAL_INVALID;
  bool waits_for_others = true;
  MPI_Comm all = MPI_COMM_NULL;
};

#else

/// No team can be formed, so nothing is ever sent.
struct Team::Link {
  static bool is_wanted() { return launched_processes() > 1; }
  explicit Link(Team& /*team*/) {
    throw InputError(fmt::format(
        "several processes were started, but this pqqa was built without MPI; {}", kHowToOptOut));
  }
  void reduce(std::span<double> /*values*/, bool /*adding*/) const {}
  void broadcast(std::string& /*bytes*/, int /*sender*/) const {}
};

#endif

Team* Team::launched() {
  static const std::unique_ptr<Team> team(!has_opted_out() && Link::is_wanted() ? new Team()
                                                                                : nullptr);
  if (team && team->size() < launched_processes()) {
    throw InputError(fmt::format(
        "the launcher started {} processes, but MPI has joined only {}: use the mpirun of the MPI "
        "that pqqa was built with, or srun --mpi=pmix; or {}",
        launched_processes(), team->size(), kHowToOptOut));
  }
  return team.get();
}

int Team::launched_processes() {
  // Open MPI's, MPICH's and Slurm's.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* count = std::getenv(name)) return std::max(std::atoi(count), 0);
  }
  return 0;
}

Team::Team() { link_ = std::make_unique<Link>(*this); }

Team::~Team() = default;

double Team::check_in(double purpose, double value, const std::exception* failure) {
  const double failed = failure != nullptr ? size_ - rank_ : 0;
  Votes votes{value, failed, 0, purpose, -purpose};
  if (!leaver_) link_->reduce(votes, /*adding=*/false);
  if (votes[kLeft] != 0) leaver_ = size_ - static_cast<int>(votes[kLeft]);
  const bool in_step = votes[kPurpose] == -votes[kMinusPurpose];
  if (!leaver_ && votes[kFailed] == 0 && in_step) return votes[kValue];

  failure_shared_ = true;
  if (leaver_) {
    if (failure != nullptr) return 0;
    throw Error(fmt::format("rank {} has left the job while others were at work", *leaver_));
  }
  if (votes[kFailed] == 0) {
    throw Error("the processes are out of step: all must make the same calls in the same order");
  }
  const int sender = size_ - static_cast<int>(votes[kFailed]);
  std::string report;
  if (failure != nullptr) {
    report = static_cast<char>(dynamic_cast<const InputError*>(failure) ? kInput : kOther);
    report += failure->what();
  }
  link_->broadcast(report, sender);
  if (failure != nullptr) return 0;
  const std::string message = fmt::format("on rank {}: {}", sender, report.substr(1));
  if (report[0] == kInput) throw InputError(message);
  throw Error(message);
}

void Team::together(const std::function<void()>& body) {
  failure_shared_ = false;
  try {
    body();
  } catch (const std::exception& failure) {
    if (!failure_shared_) check_in(kEndOfBody, 0, &failure);
    throw;
  } catch (...) {
    const Error unknown("an exception of unknown type");
    if (!failure_shared_) check_in(kEndOfBody, 0, &unknown);
    throw;
  }
  failure_shared_ = false;
  check_in(kEndOfBody);
}

void Team::sum(std::span<double> values) {
  check_in(static_cast<double>(kSum + values.size()));
  link_->reduce(values, /*adding=*/true);
}

double Team::largest(double value) { return check_in(kLargest, value); }

std::vector<std::string> Team::gather(const std::string& bytes) {
  check_in(kGather);
  std::vector<std::string> all(size_);
  all[rank_] = bytes;
  for (int sender = 0; sender < size_; ++sender) link_->broadcast(all[sender], sender);
  return all;
}

}  // namespace pqqa
