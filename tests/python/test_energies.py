import itertools
import pickle

import numpy as np
import pytest

import pqqa
from brute_force import grid

torch = pytest.importorskip("torch")

RANDOM = torch.Generator().manual_seed(2)
Q = torch.randint(-9, 10, (8, 8), generator=RANDOM).float()
W = torch.arange(1.0, 9.0)
ENGINES = pytest.mark.parametrize("engine", ["auto", "autograd"])
STEPS = 150


def quadratic(x):
    return (x @ Q[: x.shape[1], : x.shape[1]] * x).sum(1)


def table(*choices):
    return torch.tensor(grid(*choices), dtype=torch.float32)


def one_hot(labels, values):
    return torch.nn.functional.one_hot(labels.long(), values).float()


@ENGINES
@pytest.mark.parametrize(
    ("domain", "choices"),
    [
        (pqqa.binary(8), (0, 1)),
        (pqqa.spins(8), (-1, 1)),
        (pqqa.one_of(5, [-1, 0.5, 2]), (-1, 0.5, 2)),
        (pqqa.integers(4, -2, 3), range(-2, 4)),
        (pqqa.integers(3, -9, 12), range(-9, 13)),
    ],
    ids=repr,
)
def test_numbers_reach_the_optimum(domain, choices, engine):
    def energy(x):
        return quadratic(x) + 4 * (x - 0.75).square() @ W[: x.shape[1]]

    result = pqqa.solve(domain, energy, engine=engine, steps=STEPS)
    assert result.objective == energy(result.solution[None]).item()
    assert result.objective == energy(table(*[choices] * len(result.solution))).min().item()


@ENGINES
def test_categories_under_a_constraint(engine):
    def cost(x):
        return (x * Q[:6, :3]).sum((1, 2))

    limit = np.array([1, 2, 3])
    room = pqqa.at_most("room", lambda x: x.sum(1), limit)
    result = pqqa.solve(pqqa.categorical(6, 3), cost, [room], engine=engine, steps=STEPS)
    every = one_hot(table(*[range(3)] * 6), 3)
    assert result.feasible
    assert result.solution.bincount().tolist() == [1, 2, 3]
    assert result.objective == cost(every)[(every.sum(1).numpy() <= limit).all(1)].min().item()


@ENGINES
def test_a_permutation(engine):
    def delay(x):
        return (x @ Q[0, :6].abs() * (x @ W[:6]).cumsum(1)).sum(1)

    result = pqqa.solve(pqqa.permutation(6), delay, engine=engine, steps=STEPS)
    every = one_hot(torch.tensor(list(itertools.permutations(range(6)))), 6)
    assert sorted(result.solution.tolist()) == list(range(6))
    assert result.objective == delay(one_hot(result.solution[None], 6)) == delay(every).min()


@ENGINES
def test_blocks_with_reals(engine):
    domain = pqqa.blocks(use=pqqa.binary(3), amount=pqqa.reals(3, 0, 4))

    def cost(x):
        return x["use"] @ torch.tensor([1.0, 1, 9]) + x["amount"].square().sum(1)

    rules = [
        pqqa.at_least("demand", lambda x: x["amount"].sum(1), 3),
        pqqa.at_most_zero("only if used", lambda x: x["amount"] - 4 * x["use"]),
    ]
    result = pqqa.solve(domain, cost, rules, engine=engine, steps=60)
    assert result.feasible
    assert result["use"].tolist() == [1, 1, 0]
    assert result["amount"].tolist() == pytest.approx([1.5, 1.5, 0], abs=0.02)


@ENGINES
def test_maximize_with_an_equality(engine):
    three = pqqa.equal_to("three", lambda x: x.sum(1), 3)
    result = pqqa.solve(
        pqqa.binary(8), pqqa.maximize(quadratic), [three], engine=engine, steps=STEPS
    )
    every = table(*[(0, 1)] * 8)
    assert result.objective == -result.energy == quadratic(every[every.sum(1) == 3]).max().item()


@ENGINES
def test_what_stands_in_the_way_is_named(engine):
    rules = [pqqa.at_most("fine", lambda x: x, 1), pqqa.at_least("many", lambda x: x.sum(1), 6)]
    result = pqqa.solve(pqqa.binary(4), quadratic, rules, engine=engine, steps=STEPS)
    assert not result.feasible
    assert result.violations == [("many", 0, 2)]
    assert list(result.conflicts) == ["many"]


def test_autograd_anneals_as_well_as_the_fused_engine():
    couplings = torch.randn(60, 60, generator=torch.Generator().manual_seed(1))
    couplings += 5 * torch.eye(60)  # which only the correction for curvature sees through

    def energy(s):
        return (s @ couplings * s).sum(1)

    fused = pqqa.solve(pqqa.spins(60), energy)
    slow = pqqa.solve(pqqa.spins(60), energy, engine="autograd", polish=False, steps=500)
    assert (fused.engine, slow.engine) == ("fused", "autograd")
    assert slow.objective == pytest.approx(fused.objective, rel=0.02)


def test_a_run_on_autograd_resumes_exactly(tmp_path):
    weights = torch.rand(40, 40, generator=torch.Generator().manual_seed(1))
    model = (
        pqqa.binary(40),
        lambda x: -(x @ weights * x).sum(1),
        [pqqa.at_most("load", lambda x: x @ weights[:, :5], 6)],
    )
    run = {"engine": "autograd", "steps": 400, "polish": False}
    whole = pqqa.solve(*model, **run, checkpoint=tmp_path / "whole")
    first = pqqa.solve(*model, **run, checkpoint=tmp_path / "c", callbacks=[lambda p: p.step > 250])
    rest = pqqa.solve(*model, resume=tmp_path / "c")
    assert first.steps < rest.steps == whole.steps
    assert rest.solution.equal(whole.solution)


def test_doubles_inference_mode_and_torchs_own_state():
    doubles, state = Q.double(), torch.get_rng_state()
    with torch.inference_mode():
        result = pqqa.solve(
            pqqa.binary(8), lambda x: (x @ doubles * x).sum(1), dtype=torch.float64, threads=1
        )
    assert result.solution.dtype == torch.float64
    assert result.objective == quadratic(table(*[(0, 1)] * 8)).min().item()
    assert torch.get_rng_state().equal(state)


def test_an_initial_solution_in_the_form_of_a_result():
    domain = pqqa.blocks(
        a=pqqa.spins(30),
        b=pqqa.integers(2, -50, 50),
        c=pqqa.one_of(1, [0.1, 7]),
        d=pqqa.permutation(3),
    )
    goal = {"a": [1, -1] * 15, "b": [-7, 33], "c": [0.1], "d": [2, 0, 1]}

    def distance(x):
        apart = sum((x[name] - torch.tensor(goal[name])).abs().sum(1) for name in "abc")
        return apart - x["d"][:, [0, 1, 2], goal["d"]].sum(1)

    domain = pickle.loads(pickle.dumps(domain))
    result = pqqa.solve(domain, distance, initial=goal, steps=0, polish=False)
    for name, values in pickle.loads(pickle.dumps(result)).solution.items():
        assert values.tolist() == pytest.approx(goal[name])
    with pytest.raises(ValueError, match=r"initial\['b'\] has 0.5"):
        pqqa.solve(domain, distance, initial=goal | {"b": [0.5, 1]})


@ENGINES
@pytest.mark.parametrize("fatal_call", [1, 3, 4, 5])
def test_the_users_own_exception_passes_through(engine, fatal_call):
    calls, own = itertools.count(1), LookupError("mine")

    def energy(x):
        if next(calls) == fatal_call:
            raise own
        return quadratic(x).sin()

    with pytest.raises(LookupError) as caught:
        pqqa.solve(pqqa.binary(8), energy, engine=engine)
    assert caught.value is own


@pytest.mark.parametrize(
    ("energy", "keywords", "error", "words"),
    [
        (lambda x: x.sum(), {}, ValueError, "one value per replica"),
        (lambda x: x.sum(1) * x.mean(), {}, ValueError, "mixes replicas"),
        (lambda x: x.detach().sum(1), {}, ValueError, "no gradient"),
        (lambda x: x.log().sum(1), {}, ValueError, "NaN or infinite"),
        (lambda x: x.sqrt().sum(1), {}, ValueError, "gradient of the energy is NaN"),
        (lambda x: x.long().sum(1), {}, ValueError, "floating-point"),
        (pqqa.maximize(lambda x: 1.0), {}, TypeError, "must return a tensor"),
        (quadratic, {"constraints": [pqqa.at_most("c", torch.sum, 1)]}, ValueError, "'c' must"),
        (quadratic, {"constraints": [quadratic]}, TypeError, "pqqa.at_most"),
        (quadratic, {"dtype": torch.int32}, ValueError, "dtype must be"),
        (quadratic, {"map": "sigmoid"}, ValueError, "map must be clamp"),
        (lambda x: quadratic(x).cos(), {"engine": "fused"}, ValueError, "engine fused runs only"),
    ],
)
def test_an_unusable_energy_is_explained(energy, keywords, error, words):
    with pytest.raises(error, match=words):
        pqqa.solve(pqqa.binary(8), energy, **keywords)


def test_bad_domains_and_constraints_are_refused_at_once():
    with pytest.raises(ValueError, match="low ≤ high"):
        pqqa.integers(3, 2, 1)
    with pytest.raises(ValueError, match="weight above 0"):
        pqqa.at_most("c", quadratic, 1, weight=-1)
