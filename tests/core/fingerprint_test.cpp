#include "pqqa/core/state/fingerprint.hpp"

#include <doctest/doctest.h>

#include "../small_problems.hpp"
#include "pqqa/core/state/persistence.hpp"
#include "scratch_folder.hpp"

namespace pqqa {
namespace {

/// A cut without a structure, whose score is off by a share of itself, as a GPU's sums can be.
class InexactCut : public MaxCut {
 public:
  InexactCut(std::uint64_t seed, double error)
      : MaxCut(testing::random_graph(40, 0.3, testing::Weights::edges, seed)), error_(error) {}
  [[nodiscard]] std::optional<Structure> structure() const override { return std::nullopt; }
  [[nodiscard]] Score score(const Labels& labels) const override {
    return {MaxCut::score(labels).objective * (1 + error_)};
  }

 private:
  double error_;
};

Persistence::TakeFingerprint fingerprint_of(const Problem& problem) {
  return [&](const Options& placed) { return fingerprint(problem, placed.device == "cpu"); };
}

/// Saves an empty run of one problem, and gives the device on which that of the other resumes it.
std::string resume_on(const Problem& first, const std::string& first_device, const Problem& second,
                      const std::string& second_device) {
  const testing::ScratchFolder folder;
  Options saving{.device = first_device, .checkpoint = folder.path / "run"};
  Control control(saving);
  Persistence(fingerprint_of(first), saving)
      .save([](Archive&) {}, [] { return Labels(); }, saving, control, /*last=*/true);
  Options resuming{.device = second_device, .resume = saving.checkpoint};
  const Persistence opened(fingerprint_of(second), resuming);
  return resuming.device;
}

}  // namespace

TEST_CASE("a GPU's checkpoint is not refused for the last digits of a score") {
  const InexactCut problem(1, 0);
  CHECK(resume_on(problem, "cuda", InexactCut(1, 3e-7), "cuda") == "cuda");
  const auto refused = doctest::Contains("another instance");
  CHECK_THROWS_WITH(resume_on(problem, "cuda", InexactCut(1, 1e-3), "cuda"), refused);
  CHECK_THROWS_WITH(resume_on(problem, "cuda", InexactCut(2, 0), "cuda"), refused);
  CHECK_THROWS_WITH(resume_on(problem, "cpu", InexactCut(1, 3e-7), "cpu"), refused);
}

TEST_CASE("on a GPU, structures must still be exactly the same") {
  const auto cut = [](double factor) {
    return MaxCut(testing::random_graph(40, 0.3, testing::Weights::edges, 1, factor));
  };
  CHECK(fingerprint(cut(1), false).hash == fingerprint(cut(1), true).hash);
  CHECK_FALSE(fingerprint(cut(1), false).matches(fingerprint(cut(1 + 1e-9), false)));
}

TEST_CASE("a run resumes on the saved kind of device, with any index") {
  const InexactCut problem(1, 0);
  CHECK(resume_on(problem, "cuda:1", InexactCut(1, 3e-7), "cpu") == "cuda:1");
  CHECK(resume_on(problem, "cuda", problem, "cuda:2") == "cuda:2");
  CHECK_THROWS_AS(resume_on(problem, "cpu", problem, "cuda"), OptionError);
}

}  // namespace pqqa
