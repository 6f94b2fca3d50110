import unittest
import warnings

import dimod
import dimod.testing
import networkx as nx
import pytest

import pqqa
from brute_force import best_cut
from pqqa.dimod import PQQASampler

SAMPLER = PQQASampler()
GLASS = dimod.generators.ran_r(1, nx.random_regular_graph(6, 300, seed=1), seed=1)


@dimod.testing.load_sampler_bqm_tests(PQQASampler)
class TestWhatDimodAsksOfASampler(unittest.TestCase):
    def test_api(self):
        dimod.testing.assert_sampler_api(pqqa.dimod.PQQASampler())


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_every_read_finds_the_ground_state(vartype):
    bqm = dimod.generators.gnp_random_bqm(list("zyxwvutsrq"), 0.6, "SPIN", random_state=2)
    bqm.change_vartype(vartype)
    samples = SAMPLER.sample(bqm, num_reads=3, seed=1, time_limit=300, steps=300)
    ground = dimod.ExactSolver().sample(bqm).first.energy
    assert samples.record.energy.tolist() == pytest.approx([ground] * 3)


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
@pytest.mark.parametrize("field", [0, 3])
def test_a_model_without_fields_is_reduced_as_a_cut(vartype, field):
    bqm = dimod.generators.ran_r(5, nx.lollipop_graph(7, 6), seed=3)
    bqm.offset, bqm.linear[12] = 1.5, field
    bqm.change_vartype(vartype)
    seen = []
    samples = SAMPLER.sample(bqm, seed=1, steps=300, callbacks=[lambda p: seen.append(p.objective)])
    assert samples.first.energy == seen[-1] == dimod.ExactSolver().sample(bqm).first.energy

    path = dimod.generators.ran_r(5, nx.path_graph(500), seed=3)
    idle = SAMPLER.sample(path.change_vartype(vartype), seed=1, steps=0, polish=False)
    assert idle.first.energy == -sum(map(abs, path.change_vartype("SPIN").quadratic.values()))


def test_a_seed_repeats_and_reads_differ():
    first, again, other = (
        SAMPLER.sample(GLASS, num_reads=2, seed=seed, steps=30).record.sample.tolist()
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert first[0] != first[1]


def test_many_reads_share_the_steps_of_one():
    def last_step(reads):
        steps = []
        SAMPLER.sample(GLASS, num_reads=reads, seed=1, callbacks=[lambda p: steps.append(p.step)])
        return steps[-1]

    assert last_step(1) // 20 == last_step(20)


def test_a_target_is_an_energy():
    goal = SAMPLER.sample(GLASS, seed=1, steps=30).first.energy
    samples = SAMPLER.sample(GLASS, seed=2, target=goal, time_limit=300)
    assert samples.info["stop_reason"] == "target"
    assert samples.first.energy <= goal


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_initial_states_start_the_first_reads(vartype):
    good = SAMPLER.sample(GLASS, seed=1, steps=2000)
    sample = dict(good.change_vartype(vartype, inplace=False).first.sample)
    state = dict(reversed(sample.items()))
    samples = SAMPLER.sample(
        GLASS, initial_states=state, num_reads=2, steps=0, polish=False, seed=1
    )
    assert samples.record.energy[0] == good.first.energy < samples.record.energy[1]


def test_bad_parameters():
    with pytest.raises(ValueError, match="num_reads"):
        SAMPLER.sample(GLASS, num_reads=0)
    with pytest.raises(ValueError, match="time_limit"):
        SAMPLER.sample(GLASS, time_limit=-1)
    with pytest.raises(ValueError, match="same variables"):
        SAMPLER.sample(GLASS, initial_states={0: 1})
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning, match="num_sweeps"):
        SAMPLER.sample_ising({"a": 1}, {}, num_sweeps=10)


def test_under_dwave_networkx():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        import dwave_networkx

    graph = nx.petersen_graph()
    cut = dwave_networkx.maximum_cut(graph, SAMPLER, seed=1)
    assert nx.cut_size(graph, cut) == best_cut(graph)
    assert len(dwave_networkx.maximum_independent_set(graph, SAMPLER, seed=1)) == 4


def mixed_model(weight=None, penalty="linear"):
    a, b, c = dimod.Binaries([("a", 1), "b", 3])
    s, t = dimod.Spins("st")
    n = dimod.Integer("n", lower_bound=-2, upper_bound=4)
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.set_objective(2 * s * t - 3 * s * n + n * n - 5 * a + 4 * b * t + c + t + 7)
    cqm.add_discrete(a + b + c, label="one")
    cqm.add_constraint(s * t + n + 1 >= 2, label=("quadratic", 0))
    cqm.add_constraint(3 * a + s <= 1, label="little", weight=weight, penalty=penalty)
    cqm.add_constraint(s + t + 2 * b == 2, label="level", weight=weight, penalty=penalty)
    return cqm


@pytest.mark.parametrize("softness", [(), (0.25,), (0.125, "quadratic"), (9,)])
def test_a_constrained_model_reaches_the_optimum(softness):
    cqm = mixed_model(*softness)
    best = dimod.ExactCQMSolver().sample_cqm(cqm).filter(lambda row: row.is_feasible).first
    found = SAMPLER.sample_cqm(cqm, seed=1, steps=300).first
    assert found.is_feasible
    assert found.energy == pytest.approx(best.energy)
    resumed = SAMPLER.sample_cqm(cqm, initial_states=best.sample, time_limit=1e-6).first
    assert resumed.sample == best.sample


def test_real_variables_and_an_empty_model():
    x, n = dimod.Real("x"), dimod.Integer("n")
    cqm = dimod.ConstrainedQuadraticModel()
    assert len(SAMPLER.sample_cqm(cqm).variables) == 0
    cqm.set_objective(3 * x + 2 * n)
    cqm.add_constraint(x + n >= 2.5)
    assert SAMPLER.sample_cqm(cqm, seed=1, steps=300).first.sample == pytest.approx(
        {"x": 0.5, "n": 2}
    )
