"""The one rule that fixes every tolerance of every claim.

Two numbers agree when they differ by no more than the rounding of the printed figure or the noise of
the quantity, whichever is larger. The noise is nothing for counts, 2% for whatever is simulated or
sampled, a factor of two for time and memory, and one step of the sweep for the place of a peak.
Bounds and strict orders get no allowance: they must hold as printed.

A verdict also needs the whole interval of a measurement to lie on one side of the line. Where a run
cannot measure its own noise, the factors below widen that interval.
"""

from dataclasses import dataclass
from typing import Self

from imbench.experiment.config.claims import BEAT_QUANTITIES, GRAPH_QUANTITIES, is_cost

SAMPLED = 1.02
COST = 2.0

DRAWN_ONCE = 1.005  # for the luck of a random method that chose only once
TIMED_ONCE = 1.25  # for a single timing
DRIFT = 1.05  # for memory and for repeated timings, since repeats share the state of the machine


@dataclass(frozen=True)
class Noise:
    """How far two measurements of one quantity may lie apart: by a factor, or by a step."""

    factor: float = 1.0
    step: float = 0.0

    @classmethod
    def of(cls, quantity: str) -> Self:
        if quantity in GRAPH_QUANTITIES + BEAT_QUANTITIES:
            return cls()
        return cls(COST if is_cost(quantity) else SAMPLED)

    def interval(self, number: float, rounding: float = 0.0) -> tuple[float, float]:
        """The numbers that agree with ``number``.

        >>> Noise.of("seconds").interval(10)
        (5.0, 20.0)
        """
        slack = max(rounding, self.step)
        ends = (number / self.factor, number * self.factor, number - slack, number + slack)
        return min(ends), max(ends)

    def agree(self, number: float, other: float, rounding: float = 0.0) -> bool:
        low, high = self.interval(number, rounding)
        float_error = 1e-9 * abs(number)
        return low - float_error <= other <= high + float_error
