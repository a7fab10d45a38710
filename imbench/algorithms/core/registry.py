"""The registry of methods, and the one place that calls, times and checks them."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from itertools import islice
from pkgutil import iter_modules
from time import perf_counter
from typing import Any

import imbench.algorithms
from imbench import progress
from imbench.algorithms.core.by_label import check_with_labels
from imbench.algorithms.core.parameters import arguments
from imbench.algorithms.core.problem import Details, Node, Problem
from imbench.diffusion.network import Model
from imbench.errors import ComputationError, UnsupportedError, unknown_name

Method = Callable[..., Iterable[Node]]


@dataclass(frozen=True)
class Selection:
    """Seeds in the order chosen; ``elapsed[i]`` is the time in seconds until seed i was known.

    It leaves out the stages that the method keeps off the clock; see ``Problem.stage``.
    """

    seeds: list[Node]
    elapsed: list[float]
    details: Details

    @property
    def seconds(self) -> float:
        return self.elapsed[-1]


@dataclass(frozen=True)
class Algorithm:
    """A method and the facts that ``imbench list algorithms`` gives about it."""

    name: str
    function: Method
    models: tuple[Model, ...]
    paper: str = ""
    guarantee: str = ""
    reconstructed: str = ""
    deterministic: bool | Callable[[Mapping[str, Any]], bool] = False

    @property
    def summary(self) -> str:
        return " ".join((inspect.getdoc(self.function) or "").partition("\n\n")[0].split())

    @property
    def defaults(self) -> dict[str, Any]:
        return {name: argument.default for name, argument in arguments(self.function).items()}

    def is_random(self, params: Mapping[str, Any]) -> bool:
        """Whether another rng seed may give other seeds on the same network, with these parameters."""
        rule = self.deterministic
        return not (rule(self.defaults | dict(params)) if callable(rule) else rule)

    def check(self, params: Mapping[str, Any]) -> dict[str, Any]:
        """Return ``params`` converted to their types and with their files read, or say which one is wrong."""
        return check_with_labels(self.name, self.function, params)

    def require_support(self, model: Model) -> None:
        if model not in self.models:
            supported = ", ".join(self.models)
            raise UnsupportedError(f"{self.name} does not support the {model} model, only {supported}")

    def select(self, problem: Problem, params: Mapping[str, Any] | None = None) -> Selection:
        """Run the method until it has given ``problem.k`` distinct seeds."""
        self.require_support(problem.network.model)
        known = arguments(self.function)
        keywords = {known[name].name: value for name, value in self.check(params or {}).items()}
        seeds, elapsed = [], []
        k, nodes = problem.k, problem.graph.nodes  # read before the method can touch them
        problem.left_out.clear()
        with progress.bar(self.name, k, "seed") as advance:
            start = perf_counter()
            for seed in islice(self.function(problem, **keywords), k):
                elapsed.append(perf_counter() - start - sum(problem.left_out))
                seeds.append(int(seed))
                advance(1)
        if (distinct := len({seed for seed in seeds if 0 <= seed < nodes})) < k:
            raise ComputationError(f"{self.name} gave {distinct} distinct nodes of the graph, not k = {k}")
        left_out = {"seconds_left_out": sum(problem.left_out)} if problem.left_out else {}
        return Selection(seeds, elapsed, {**problem.details, **left_out})


def algorithm(
    *,
    models: Iterable[Model],
    paper: str = "",
    guarantee: str = "",
    reconstructed: str = "",
    deterministic: bool | Callable[[Mapping[str, Any]], bool] = False,
) -> Callable[[Method], Algorithm]:
    """Declare a method: a function of a ``Problem`` and of parameters with defaults that yields seeds.

    ``reconstructed`` says which parts are not confirmed to be the authors' own. ``deterministic`` promises
    that the method draws no random numbers; where that depends on its parameters, give a function of them.
    """
    return lambda function: Algorithm(
        function.__name__, function, tuple(models), paper, guarantee, reconstructed, deterministic
    )


@cache
def names() -> list[str]:
    """The built-in methods, found without importing them."""
    modules = iter_modules(imbench.algorithms.__path__)
    return sorted(module.name for module in modules if not module.ispkg and not module.name.startswith("_"))


def lookup(name: str) -> Algorithm:
    if name not in names():
        raise unknown_name("algorithm", name, names())
    return getattr(import_module(f"imbench.algorithms.{name}"), name)
