"""What is recorded must give the formula whose optimum is that of the function itself."""

import itertools

import pytest

import pqqa
from brute_force import grid

torch = pytest.importorskip("torch")
F = torch.nn.functional

RANDOM = torch.Generator().manual_seed(3)
W = torch.randn(9, generator=RANDOM)
M = torch.randn(9, 9, generator=RANDOM) * (torch.rand(9, 9, generator=RANDOM) < 0.6)
AT = torch.randint(9, (9,), generator=RANDOM)
LAYER = torch.nn.Linear(9, 9)
LAYER.load_state_dict({"weight": M, "bias": W})
EVERY = torch.tensor(grid(*[(0, 1)] * 9), dtype=torch.float32)


def through_a_view(a):
    own = torch.zeros(len(a), 9)
    own[:, :4] -= a[:, 1::2]
    own[:, 8] = a[:, 0]
    return own.mul_(W).add_(a).relu_()


def into_out(a):
    if torch.is_grad_enabled():
        return a.index_select(1, AT)
    return torch.index_select(a, 1, AT, out=torch.empty(0))


def square(a):
    return a.reshape(-1, 3, 3)


OPERATIONS = {
    "arithmetic": lambda a: (1 - a * W) / (a.square() + 1) + torch.add(a, W, alpha=-0.5) ** 3,
    "functions": lambda a: a.tanh().exp() + F.softplus(a) + F.gelu(a) + F.logsigmoid(a),
    "choices": lambda a: torch.where((a > 0.137) & (W < 0.5), a.clamp(max=0.7), a.maximum(W)),
    "through a view": through_a_view,
    "out": into_out,
    "index": lambda a: a[:, AT] * a[:, [8, 7, 6, 5, 4, 3, 2, 1, 0]] + a.gather(1, AT.expand_as(a)),
    "mask": lambda a: F.pad(a[:, W > 0], (9 - int((W > 0).sum()), 0), value=0.3) * a,
    "scatter": lambda a: a.scatter_add(1, AT.expand_as(a), a * a).index_add(1, AT, a),
    "put": lambda a: a.T.index_put((AT,), a.T.square(), accumulate=True).T,
    "pieces": lambda a: torch.cat(a.split(4, 1)[::-1], 1) * torch.stack(a.unbind(1), 1).roll(2, 1),
    "windows": lambda a: F.pad(a, (1, 1)).unfold(1, 3, 1).prod(2) + a.flip(1),
    "products": lambda a: (square(a) @ square(a).transpose(1, 2)).triu().flatten(1) + LAYER(a),
    "einsum": lambda a: torch.einsum("ri,ij,rj->rj", a, M, a),
    "convolution": lambda a: F.conv2d(square(a)[:, None], M[None, None, :3, :3], padding=1),
    "sparse": lambda a: torch.sparse.mm(M.to_sparse(), a.T).T * a,
    "reductions": lambda a: a * a.amax(1, True) + a.std(1, keepdim=True) + a.min(1, True).values,
    "norms": lambda a: a * (a + 3).norm(dim=1, keepdim=True) + a.logsumexp(-1, True),
    "running": lambda a: (
        a.cumsum(1) * a.softmax(1) + F.mse_loss(a, W.expand_as(a), reduction="none")
    ),
    "types": lambda a: a * AT.to(torch.int16) * W.half() + a * W.bfloat16() + a.double() * (W > 0),
    "made of others": lambda a: F.celu(a) * a.repeat_interleave(2, 1)[:, 5:14],
}


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_recorded_operation(name):
    def energy(x):
        return OPERATIONS[name](x @ M / 3 + W).flatten(1).float() @ W

    # Asked for by name, the engine raises where the recording differs from the function.
    result = pqqa.solve(pqqa.binary(9), energy, engine="compiled", steps=100)
    assert result.engine_note.startswith("the recorded formula")
    assert result.objective == pytest.approx(energy(EVERY).min().item(), abs=1e-4)


@pytest.mark.parametrize(
    ("energy", "reason"),
    [
        (lambda x: (x @ M).sort(1).values @ W, "uses aten::sort"),
        (lambda x: x @ W * (1 if x[0, 0].item() < 2 else 2), "branches on values of x"),
        (lambda x: x @ W + W[(x @ M).max(1).indices], "indices that depend on x"),
        (lambda x: x @ W + 0 * torch.rand(1), "draws random numbers"),
        (lambda x: x @ W + torch.tensor(x.tolist()) @ M[0], "does not behave as it was recorded"),
    ],
)
def test_the_rest_runs_on_autograd_and_says_why(energy, reason):
    result = pqqa.solve(pqqa.binary(9), energy, steps=100)
    assert result.engine == "autograd"
    assert reason in result.engine_note
    assert result.objective == pytest.approx(energy(EVERY).min().item(), abs=1e-4)
    with pytest.raises(ValueError, match=reason):
        pqqa.solve(pqqa.binary(9), energy, engine="compiled")


def test_a_recorded_energy_is_seldom_called():
    calls = itertools.count()

    def energy(x):
        next(calls)
        return (x @ M * x).sum(1)

    result = pqqa.solve(pqqa.spins(9), energy, steps=5000)
    assert (result.engine, result.steps) == ("fused", 5000)
    assert next(calls) < 50
