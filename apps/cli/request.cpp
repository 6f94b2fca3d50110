#include "pqqa/apps/cli/request.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "pqqa/apps/cli/spellings.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa::cli {
namespace {

template <typename Target, typename Choices>
void add_choice(Flags& flags, const std::string& name, Target& target, const Choices& choices,
                const std::string& help) {
  std::vector<std::string_view> words;
  for (const auto choice : choices) words.push_back(spelling(choice));
  const auto store = [name, words, choices, &target](const std::string& text) {
    const auto word = std::find(words.begin(), words.end(), text);
    if (word == words.end()) {
      throw OptionError(name, fmt::format("must be {}, not '{}'", fmt::join(words, " or "), text));
    }
    target = choices[word - words.begin()];
  };
  flags.custom(name, "NAME", help, store);
}

void add_search_flags(Flags& flags, Options& options) {
  flags.section("Search");
  flags.value("time-limit", "SECONDS", options.time_limit,
              "wall time per instance, reading included");
  flags.value("steps", "N", options.steps, "annealing steps in all; 0 runs the polish alone");
  flags.value("target", "VALUE", options.target, "stop on reaching this objective");
  flags.value("seed", "N", options.seed, "seed of the search (default 0)");
  add_choice(flags, "preset", options.preset, kPresets,
             "auto (default), or paper for the published method alone");
  add_choice(flags, "engine", options.engine, kEngines,
             "auto (default), fused, compiled or autograd");
  flags.value("device", "NAME", options.device, "cpu (default), cuda or cuda:N");
  flags.value("threads", "N", options.threads, "default: the cores that this process may use");
}

void add_annealing_flags(Flags& flags, Options& options, bool has_penalty) {
  flags.section("Annealing (by default, chosen by the preset)");
  flags.value("replicas", "N", options.replicas, "solutions annealed side by side");
  flags.value("learning-rate", "X", options.learning_rate, "the step size");
  flags.value("temperature", "X", options.temperature, "strength of the noise");
  flags.value("gamma-min", "X", options.gamma_min, "entropy weight at the start of an anneal");
  flags.value("gamma-max", "X", options.gamma_max, "entropy weight at its end");
  flags.value("entropy-power", "N", options.entropy_power, "even power in the entropy");
  flags.value("diversity", "X", options.diversity, "weight of the replicas' standard deviation");
  flags.value("weight-decay", "X", options.weight_decay, "AdamW's weight decay");
  if (has_penalty) flags.value("penalty", "X", options.penalty, "weight of the constraint");
  add_choice(flags, "gradient", options.gradient, kGradients,
             "state at which the gradient is taken: relaxed or rounded");
  add_choice(
      flags, "update", options.update, kUpdates,
      "adamw (default): AdamW under the paper preset, and momentum without its scaling under "
      "auto; or langevin for plain steps");
  add_choice(flags, "map", options.map, kMaps,
             "from parameters to [0, 1]: clamp (default), sigmoid or softmax");
  flags.value("exchange-period", "N", options.exchange_period,
              fmt::format("under MPI, steps between exchanges of the diversity's sums (default {})",
                          options.exchange_period));
  flags.toggle("no-polish", options.polish, false, "report the annealer's own answer");
  flags.toggle("no-reduce", options.reduce, false, "skip the exact reductions");
  flags.toggle("no-cooperate", options.cooperate, false, "keep the replicas' answers apart");
}

void add_graph_flags(Flags& flags, Request& request) {
  ReadOptions& reading = request.reading;
  flags.custom(
      "generate", "SPEC",
      "solve regular:n=10000,d=20, er:n=750,p=0.15, ba:n=1000,m=4, rb:n=30, queen:n=8 or "
      "mycielski:k=5; each takes seed=N",
      [&request](const std::string& spec) {
        request.origins.push_back({spec, true});
      },
      /*repeatable=*/true);
  flags.value("format", "NAME", reading.format,
              "dimacs, dimacs-binary, gset, metis, mtx, pace, edgelist, konect, csv, cnf, "
              "matrix, adjlist, sif, tgf, graphml, gml or json");
  add_table_flags(flags, reading);
  add_column_flags(flags, reading);
  flags.value("repeated-edges", "RULE", reading.repeated_edges,
              "weight of a pair listed twice: sum, min, max, first or last");
  flags.value("save-instance", "FILE", request.save_instance, "write the graph as DIMACS");
}

void add_input_flags(Flags& flags, Request& request, const App& app) {
  ReadOptions& reading = request.reading;
  flags.section("Input (by default, detected from the file)");
  if (app.make_task) add_graph_flags(flags, request);
  if (app.has_several_per_file) {
    flags.value("problem", "N", request.problem,
                "of a file with several, solve only this one, from 1");
  }
  flags.value("encoding", "NAME", reading.encoding, "such as windows-1251 or shift_jis");
  flags.value("decimal", "NAME", reading.decimal, "decimal mark: point or comma");
}

void add_result_flags(Flags& flags, Request& request) {
  Options& options = request.options;
  flags.section("Results");
  flags.value("output", "FILE", request.output,
              "write the solution; with several instances, name a folder");
  flags.toggle("json", request.json, true, "print one JSON object per instance");
  flags.value("solutions", "K", request.solutions,
              "list the K best distinct solutions in the JSON");
  flags.value("min-distance", "D", options.min_distance,
              "any two of them differ in D variables or more");
  flags.value("report", "FILE", request.report, "write a page of HTML about the run");
  flags.value("trace", "FILE", request.trace, "write the run's series as CSV");
  flags.value("initial", "FILE", request.initial, "start from this solution, and do no worse");
  flags.value("verify", "FILE", request.verify, "score this solution instead of solving");
  flags.value("checkpoint", "FILE", options.checkpoint,
              "save the run now and then, and on a signal");
  flags.value("checkpoint-interval", "SECONDS", options.checkpoint_interval,
              fmt::format("time between checkpoints (default {})", options.checkpoint_interval));
  flags.value("resume", "FILE", options.resume, "continue from a checkpoint");
}

std::string help_text(const App& app, const Flags& flags) {
  return fmt::format(
      "Usage: pqqa-{0} [FLAGS] FILE...\n\n"
      "{1}\nFILE is {4}, perhaps gzipped, or - for standard input.\n\n"
      "Example: pqqa-{0} {2}\n{3}\n"
      "Exit status: 0 feasible, 3 not feasible, 2 bad usage or input, 130 or 143 stopped by a\n"
      "signal (the best result so far is written), 1 anything else.\n",
      app.name, app.purpose, app.example, flags.help(), app.input);
}

void check_combinations(const Request& request, const App& app) {
  if (request.origins.empty()) {
    throw InputError(fmt::format("no instance: name a FILE{}; --help has an example",
                                 app.make_task ? " or use --generate SPEC" : ""));
  }
  using Given = std::pair<const char*, const std::string&>;
  const Given output{"output", request.output};
  const Given initial{"initial", request.initial};
  const Given report{"report", request.report};
  const Given trace{"trace", request.trace};
  const Given checkpoint{"checkpoint", request.options.checkpoint};
  const Given resume{"resume", request.options.resume};

  for (const auto& [flag, path] : {output, initial, checkpoint, resume, report, trace}) {
    if (!path.empty() && !request.verify.empty()) {
      throw OptionError(flag, "has no use with --verify, which solves nothing");
    }
  }
  for (const auto& [flag, path] : {checkpoint, resume}) {
    if (path == "-") throw OptionError(flag, "needs a file, not a standard stream");
  }

  int readers = int{request.initial == "-"} + int{request.verify == "-"};
  for (const Origin& origin : request.origins) readers += int{origin.name == "-"};
  if (readers > 1) throw InputError("standard input (-) can be read only once");
  if (readers > 0 && request.options.team != nullptr) {
    throw InputError("standard input (-) reaches only one MPI process; name a file");
  }
}

}  // namespace

void add_table_flags(Flags& flags, ReadOptions& reading) {
  flags.value("header", "yes|no", reading.header, "whether a table names its columns");
  flags.value("delimiter", "NAME", reading.delimiter, "comma, semicolon, tab, pipe or space");
}

void add_column_flags(Flags& flags, ReadOptions& reading) {
  flags.value("source-column", "COLUMN", reading.source_column, "a name, or a position from 1");
  flags.value("target-column", "COLUMN", reading.target_column, "likewise");
  flags.value("weight-column", "COLUMN", reading.weight_column, "likewise, an attribute, or none");
}

Request parse_request(const App& app, std::vector<std::string> arguments, Team* team) {
  Request request;
  request.options.team = team;
  request.reading.uses_edge_weights = app.uses_edge_weights;
  request.reading.uses_node_weights = app.uses_node_weights;
  bool help = false;
  bool version = false;

  Flags flags;
  flags.section("Problem");
  if (app.add_flags) app.add_flags(flags);
  add_search_flags(flags, request.options);
  add_result_flags(flags, request);
  add_input_flags(flags, request, app);
  add_annealing_flags(flags, request.options, app.has_penalty);
  flags.section("Information");
  flags.toggle("help", help, true, "print this text");
  flags.toggle("version", version, true, "print the version");

  std::replace(arguments.begin(), std::find(arguments.begin(), arguments.end(), "--"),
               std::string("-h"), std::string("--help"));
  flags.parse(arguments, [&](const std::string& path) { request.origins.push_back({path}); });

  if (help) {
    request.information = help_text(app, flags);
  } else if (version) {
    request.information = fmt::format("pqqa-{} {}\n", app.name, PQQA_VERSION);
  } else {
    request.options.solutions = request.solutions.value_or(1);
    request.options.validate();
    request.reading.threads = thread_count(request.options);
    validate(request.reading);
    check_combinations(request, app);
  }
  return request;
}

}  // namespace pqqa::cli
