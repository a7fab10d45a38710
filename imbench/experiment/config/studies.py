"""The ``studies`` section of a config: experiments on the linear model itself. See docs/linear.md."""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from imbench.algorithms.core.registry import lookup
from imbench.diffusion.evaluate import MAX_RUNS
from imbench.diffusion.solved.linear import UNDAMPED, Damping, Lambda
from imbench.parameters import Count

DampingName = Literal["d", "lambda"]
Listed = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
DEFAULT_D = 0.85
SAMPLES = "samples"  # the key under which a row keeps its noise
BLOCKS = 20  # into which random sets are split to measure that noise
METHODS = {"d": ["linear", "bound"], "lambda": ["circuit_complete", "circuit_fast"]}


class _Strict(BaseModel):
    model_config = ConfigDict(
        strict=True, extra="forbid", frozen=True, allow_inf_nan=False, populate_by_name=True
    )


class _Study(_Strict):
    """``name`` names the files; ``only`` lists datasets, and all are used if it is absent."""

    name: str = Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$", max_length=100)
    title: str = ""
    only: Annotated[list[str], Listed] | None = None
    d: Annotated[list[Damping], Listed] = []
    lambda_: Annotated[list[Lambda], Listed] = Field([], alias="lambda")
    runs: Annotated[int, Field(ge=2, le=MAX_RUNS)] = 10_000

    @property
    def parameter(self) -> DampingName:
        return "lambda" if self.lambda_ else "d"

    @property
    def dampings(self) -> list[dict[str, float]]:
        """Each damping both ways, as ``d`` and as ``lambda``, with d = 1/(1 + λ)."""
        if self.lambda_:
            return [{"d": 1 / (1 + value), "lambda": value} for value in self.lambda_]
        return [{"d": value, "lambda": 1 / value - 1} for value in self.d or [DEFAULT_D]]

    @model_validator(mode="after")
    def _usable_dampings(self) -> Self:
        if self.d and self.lambda_:
            raise ValueError("give the damping as 'd' or as 'lambda', not both")
        if any(damping["d"] == 1 for damping in self.dampings):
            raise ValueError(UNDAMPED)
        return self


class SimilarityStudy(_Study):
    """Cosine similarity of the linear, IC and stochastic vectors, over each count of random ``sets``."""

    kind: Literal["similarity"]
    sets: Annotated[list[Count], Listed, Field(min_length=1)] = [100]
    max_size: Count = 100


class SetStudy(_Study):
    """Linear influence, its bound and IC spread of random sets at one damping.

    ``influence`` draws them by set, ``fit`` against each other, and ``timing`` compares their cost, which it
    measures ``timings`` times.
    """

    kind: Literal["influence", "fit", "timing"]
    sets: Count = 100
    max_size: Count = 100
    ic: bool = True
    timings: Count = 1

    @model_validator(mode="after")
    def _one_damping(self) -> Self:
        if len(self.dampings) > 1:
            raise ValueError(f"a study of kind '{self.kind}' takes one value of '{self.parameter}'")
        if self.timings > 1 and self.kind != "timing":
            raise ValueError(f"a study of kind '{self.kind}' times nothing; leave out 'timings'")
        return self


class DampingStudy(_Study):
    """Spread and time of ``algorithms`` at each damping; by default, of the two methods of one paper.

    ``reference`` names a method to compare their spread with. Each selection is timed ``timings`` times.
    ``as_printed`` is passed to those of ``algorithms`` that take it.
    """

    kind: Literal["damping"]
    algorithms: list[str] = []
    k: Count = 50
    timings: Count = 1
    as_printed: bool = False
    reference: str | None = None
    reference_params: dict[str, Any] = {}

    @property
    def methods(self) -> list[str]:
        return self.algorithms or METHODS[self.parameter]

    @model_validator(mode="after")
    def _damped(self) -> Self:
        for name in self.algorithms:
            if not lookup(name).defaults.keys() & METHODS:
                raise ValueError(f"{name} has no damping: it takes neither 'd' nor 'lambda'")
        if self.reference:
            lookup(self.reference).check(self.reference_params)
        elif self.reference_params:
            raise ValueError("'reference_params' needs a 'reference', such as celf")
        return self


StudySpec = Annotated[SimilarityStudy | SetStudy | DampingStudy, Field(discriminator="kind")]
