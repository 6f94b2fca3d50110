#include "pqqa/core/search.hpp"

#include <utility>

#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/prepare.hpp"
#include "pqqa/core/run/tracer.hpp"
#include "pqqa/core/team.hpp"

namespace pqqa {

Summary search(const Problem& problem, const Options& given) {
  Summary summary;
  together(given.team, [&] {
    given.validate();
    Options options = given;
    if (!options.clock_start) options.clock_start = run_clock();
    options.threads = thread_count(options);
    // From here on, any other name means the engines for devices. Only a resumed run that began
    // on those keeps a name such as "cpu:0".
    if (options.device_type() == "cpu") options.device = "cpu";
    const auto take_fingerprint = [&](const Options& placed) {
      // On one thread, since the last digits of a tensor expression can depend on the threads.
      const TensorScope alone(1, placed);
      return fingerprint(problem, placed.device_type() == "cpu");
    };
    Persistence persistence(take_fingerprint, options);
    const TensorScope scope(options);
    Control control(options);
    Tracer tracer(options.trace, control);
    Tracer* wanted = options.trace ? &tracer : nullptr;
    summary = prepare_and_run(problem, std::move(options), control, std::move(persistence), wanted);
  });
  return summary;
}

Summary search_under(Control& control, const Problem& problem, const Options& options,
                     Tracer* tracer) {
  const TensorScope scope(options);
  return prepare_and_run(problem, options, control, {}, tracer);
}

}  // namespace pqqa
