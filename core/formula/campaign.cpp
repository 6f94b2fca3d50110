#include "pqqa/core/formula/campaign.hpp"

#include "pqqa/core/formula/walk_episode.hpp"

namespace pqqa::compiled {

Campaign::Campaign(const Program& program, const Motion& motion, int first, int count,
                   bool cooperates)
    : program_(program), motion_(motion), first_(first), cooperates_(cooperates), members_(count) {
  for (Member& member : members_)
    member.lessons.conflicts.resize(program.formula().constraints.size());
}

void Campaign::add_explorer(Member& member) const {
  const bool leads = !cooperates_ || std::ranges::none_of(members_, [](const Member& other) {
    return other.explorer != nullptr;
  });
  member.explorer = std::make_unique<linear::Explorer>(program_.linear()->program, leads);
}

void Campaign::begin(MethodPair methods, const Labels& best) {
  methods_ = methods;
  best_ = program_.formula().inputs_at(best);
  // The odd replicas get the trees most often, so one of them leads.
  for (const int parity : {1, 0}) {
    for (int replica = 0; replica < std::ssize(members_); ++replica) {
      if ((first_ + replica) % 2 == parity && method(replica) == tuning::kTreeMethod &&
          !members_[replica].explorer)
        add_explorer(members_[replica]);
    }
  }
  for (const Member& member : members_) {
    if (member.explorer && member.explorer->prices().beats(prices_))
      prices_ = member.explorer->prices();
  }
  for (const Member& member : members_) {
    if (member.explorer && cooperates_) member.explorer->offer(prices_);
  }
  share(best);
}

void Campaign::share(const Labels& labels) {
  for (Member& member : members_) {
    if (member.explorer && cooperates_)
      member.explorer->offer(
          as_columns(program_.linear()->program, program_.formula().inputs_at(labels)));
  }
}

Episode& Campaign::episode(int replica) {
  Member& member = members_[replica];
  if (method(replica) == tuning::kTreeMethod) {
    if (!member.explorer) throw InputError("it names a search that it does not hold");
    if (!member.tree) member.tree = make_tree_episode(*member.explorer);
    return *member.tree;
  }
  const tuning::Method& kind = tuning::kMethods[method(replica)];
  if (kind.is_linear) {
    if (!member.weighted)
      member.weighted = make_weighted_episode(program_.linear()->program, prices_);
    return *member.weighted;
  }
  if (kind.is_tabu && !kind.relaxes && program_.squares()) {
    if (!member.squares)
      member.squares = make_squares_episode(program_.formula(), *program_.squares());
    return *member.squares;
  }
  if (!member.walk) member.walk = std::make_unique<WalkEpisode>(program_, member.lessons, motion_);
  return *member.walk;
}

double Campaign::bound() const {
  double bound = -linear::kUnlimited;
  for (const Member& member : members_) {
    if (member.explorer && program_.linear()->is_exhaustive)
      bound = std::max(bound, member.explorer->bound());
  }
  return bound;
}

bool Campaign::is_explored() const {
  return std::ranges::any_of(
      members_, [](const Member& member) { return member.explorer && member.explorer->is_done(); });
}

std::vector<double> Campaign::conflicts() const {
  std::vector<double> counts(program_.formula().constraints.size());
  for (const Member& member : members_) {
    for (std::size_t i = 0; i < counts.size(); ++i) counts[i] += member.lessons.conflicts[i];
  }
  return counts;
}

void Campaign::transfer(Archive& archive) {
  archive(methods_[0], methods_[1], prices_);
  for (const std::int32_t method : methods_) {
    const bool is_known = method >= 0 && method <= tuning::kTreeMethod &&
                          (program_.linear() ||
                           (method != tuning::kTreeMethod && !tuning::kMethods[method].is_linear));
    if (!is_known) throw InputError("it names an unknown method");
  }
  for (Member& member : members_) {
    bool explores = member.explorer != nullptr;
    archive(member.lessons, explores);
    if (explores && !program_.linear()) throw InputError("it names an unknown method");
    if (explores && !member.explorer) add_explorer(member);
    if (explores) archive(*member.explorer);
  }
}

}  // namespace pqqa::compiled
