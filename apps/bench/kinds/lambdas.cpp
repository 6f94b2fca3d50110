// The models of `./run bench energies` as a user writes them.
// Usage: bench-kinds MODEL SOLVER SECONDS SEED < DATA.json    SOLVER: pqqa, autograd or annealer

#include <iostream>
#include <nlohmann/json.hpp>
#include <pqqa/pqqa.hpp>

#include "pqqa/apps/bench/kinds/data.hpp"

namespace kinds {
namespace {

using pqqa::at_least;
using pqqa::at_most;
using pqqa::equal_to;
using pqqa::Model;
using torch::Tensor;
using X = const Tensor&;
using Tensors = std::map<std::string, Tensor>;

Model flow_shop(const Tensors& data) {
  return {pqqa::permutation(50), [times = data.at("times")](X x) {
            const Tensor own = x.matmul(times);
            std::vector<Tensor> done(11, torch::zeros({x.size(0)}));
            for (int place = 0; place < 50; ++place) {
              for (int machine = 0; machine < 10; ++machine) {
                done[machine + 1] = torch::maximum(done[machine], done[machine + 1]) +
                                    own.select(1, place).select(1, machine);
              }
            }
            return done.back();
          }};
}

Model roster(const Tensors& data) {
  const auto plan = [](X x) { return x.view({-1, 30, 28, 4}); };
  const auto works = [=](X x) { return 1 - plan(x).select(3, 0); };
  const auto nights = [=](X x) { return plan(x).select(3, 3); };
  return {pqqa::categorical(30 * 28, 4),
          [=, dislike = data.at("dislike")](X x) {
            return (plan(x) * dislike).sum({1, 2, 3});
          },
          {at_least(
               "cover", [=](X x) { return plan(x).sum(1).slice(2, 1); }, data.at("demand")),
           at_most(
               "days", [=](X x) { return works(x).sum(2); }, 19),
           at_most(
               "nights", [=](X x) { return nights(x).sum(2); }, 5),
           at_most(
               "rest",
               [=](X x) {
                 return nights(x).slice(2, 0, 27) + plan(x).slice(2, 1).slice(3, 1, 3).sum(3);
               },
               1),
           at_most(
               "in a row", [=](X x) { return works(x).unfold(2, 6, 1).sum(3); }, 5)}};
}

Model timetable(const Tensors& data) {
  const Tensor clashes = data.at("clashes").to(torch::kLong).t();
  const auto shared_slots = [=](X x) {
    return (x.index_select(1, clashes[0]) * x.index_select(1, clashes[1])).sum({1, 2});
  };
  return {
      pqqa::categorical(150, 12),
      [dislike = data.at("dislike")](X x) {
        return (x * dislike).sum({1, 2});
      },
      {equal_to("clashes", shared_slots, 0.0),
       at_most(
           "seats", [seats = data.at("seats")](X x) { return seats.matmul(x); }, data.at("room"))}};
}

Model lot_sizing(const Tensors& data) {
  using V = const pqqa::Variables&;
  const auto made = [](V x) { return x["made"].view({-1, 8, 12}); };
  const auto runs = [](V x) { return x["runs"].view({-1, 8, 12}); };
  const auto stock = [=, demand = data.at("demand")](V x) { return (made(x) - demand).cumsum(2); };
  return {pqqa::blocks({{"runs", pqqa::binary(96)}, {"made", pqqa::reals(96, 0, 32)}}),
          [=, setup = data.at("setup"), holding = data.at("holding")](V x) {
            return runs(x).sum(2).matmul(setup) + stock(x).sum(2).matmul(holding);
          },
          {at_least("demand", stock, 0.0),
           at_most(
               "setup", [=](V x) { return made(x) - 32 * runs(x); }, 0.0),
           at_most(
               "capacity", [=](V x) { return made(x).sum(1); }, 44)}};
}

Model bin_packing(const Tensors& data) {
  return {pqqa::categorical(100, 50),
          [](X x) { return x.amax(1).sum(1); },
          {at_most(
              "room", [sizes = data.at("sizes")](X x) { return sizes.matmul(x); }, 150)}};
}

Model production(const Tensors& data) {
  return {pqqa::integers(100, 0, 40),
          pqqa::maximize([profit = data.at("profit")](X x) { return x.mv(profit); }),
          {at_most(
              "stock", [uses = data.at("uses")](X x) { return x.mm(uses); }, data.at("stock"))}};
}

pqqa::Energy round_trip(const Tensor& distances) {
  return [=](X x) { return (x.matmul(distances) * x.roll(-1, 1)).sum({1, 2}); };
}

Model tour(const Tensors& data) {
  return {pqqa::permutation(100), round_trip(data.at("distances"))};
}

Model vehicles(const Tensors& data) {
  const auto loads = [demand = data.at("demand")](X x) {
    const Tensor added = x.matmul(demand);
    const Tensor at_depot = x.slice(2, 0, 6).sum(2);
    std::vector<Tensor> load{added.select(1, 0)};
    for (int stop = 1; stop < 46; ++stop)
      load.push_back(load.back() * (1 - at_depot.select(1, stop)) + added.select(1, stop));
    return torch::stack(load, 1);
  };
  return {pqqa::permutation(46),
          round_trip(data.at("distances")),
          {equal_to(
               "start", [](X x) { return x.select(1, 0).select(1, 0); }, 1),
           at_most("load", loads, data.at("capacity"))}};
}

Model layout(const Tensors& data) {
  return {pqqa::permutation(30), [flows = data.at("flows"), distances = data.at("distances")](X x) {
            return (x.matmul(distances).bmm(x.transpose(1, 2)) * flows).sum({1, 2});
          }};
}

Model equal_clusters(const Tensors& data) {
  return {pqqa::categorical(240, 8),
          [distances = data.at("distances")](X x) {
            return (distances.matmul(x) * x).sum({1, 2}) / 2;
          },
          {equal_to(
              "sizes", [](X x) { return x.sum(1); }, 30)}};
}

Model medoids(const Tensors& data) {
  return {pqqa::binary(200),
          [distances = data.at("distances")](X x) {
            return (distances + 2000 * (1 - x.unsqueeze(1))).amin(2).sum(1);
          },
          {equal_to(
              "count", [](X x) { return x.sum(1); }, 20)}};
}

Model coverage(const Tensors& data) {
  return {pqqa::binary(600),
          pqqa::maximize([reaches = data.at("reaches"), worth = data.at("worth")](X x) {
            return x.mm(reaches).clamp_max(1).mv(worth);
          }),
          {at_most(
              "budget", [price = data.at("price")](X x) { return x.mv(price); }, 800)}};
}

Model team(const Tensors& data) {
  return {pqqa::binary(300),
          pqqa::maximize([gains = data.at("gains")](X x) { return (x.mm(gains) * x).sum(1); }),
          {at_most(
              "budget", [salary = data.at("salary")](X x) { return x.mv(salary); }, 2500)}};
}

Model three_spins(const Tensors& data) {
  return {pqqa::spins(200),
          [triples = data.at("triples").to(torch::kLong), couplings = data.at("couplings")](X s) {
            return s.index({torch::indexing::Slice(), triples}).prod(2).mv(couplings);
          }};
}

Model equal_shares(const Tensors& data) {
  return {pqqa::spins(120),
          [traits = data.at("traits")](X s) { return s.mm(traits).square().sum(1); }};
}

Model ternary_network(const Tensors& data) {
  return {
      pqqa::blocks({{"hidden", pqqa::integers(128, -1, 1)}, {"output", pqqa::integers(8, -1, 1)}}),
      [inputs = data.at("inputs"), targets = data.at("targets")](const pqqa::Variables& x) {
        const Tensor hidden = torch::tanh(inputs.matmul(x["hidden"].view({-1, 16, 8})) / 2);
        return ((hidden * x["output"].unsqueeze(1)).sum(2) - targets).square().mean(1);
      }};
}

nlohmann::json solve_with_pqqa(const std::string& model, const Data& data,
                               const pqqa::Options& options) {
  const std::map<std::string, Model (*)(const Tensors&)> models{
      {"flow_shop", flow_shop},
      {"roster", roster},
      {"timetable", timetable},
      {"lot_sizing", lot_sizing},
      {"bin_packing", bin_packing},
      {"production", production},
      {"tour", tour},
      {"vehicles", vehicles},
      {"layout", layout},
      {"equal_clusters", equal_clusters},
      {"medoids", medoids},
      {"coverage", coverage},
      {"team", team},
      {"three_spins", three_spins},
      {"equal_shares", equal_shares},
      {"ternary_network", ternary_network}};
  Tensors tensors;
  for (const auto& [name, array] : data)
    tensors[name] = torch::tensor(array.values, torch::kFloat).view(array.shape);
  const pqqa::Result result = pqqa::solve(models.at(model)(tensors), options);
  const Tensor x = result.solution.to(torch::kDouble);
  return {{"solution", std::vector(x.data_ptr<double>(), x.data_ptr<double>() + x.numel())},
          {"note", result.engine_note},
          {"to_best", result.seconds.to_best},
          {"steps", result.steps}};
}

}  // namespace
}  // namespace kinds

int main(int argc, char** argv) try {
  if (argc != 5) throw std::invalid_argument("./run bench energies runs this program");
  const nlohmann::json given = nlohmann::json::parse(std::cin);
  kinds::Data data;
  for (const auto& item : given.items())
    data[item.key()] = {item.value()["shape"], item.value()["values"]};
  const std::string solver = argv[2];
  const pqqa::Options options{
      .engine = solver == "autograd" ? pqqa::Engine::autograd : pqqa::Engine::automatic,
      .seed = std::stoull(argv[4]),
      .time_limit = std::stod(argv[3])};
  std::cout << (solver == "annealer"
                    ? nlohmann::json{{"solution",
                                      kinds::anneal_plainly(argv[1], data, *options.time_limit,
                                                            options.seed)}}
                    : kinds::solve_with_pqqa(argv[1], data, options));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
