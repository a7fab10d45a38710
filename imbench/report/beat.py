"""Who beats whom: a paired t-test on the worlds that two methods were both scored on."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from imbench.report.outcome import Outcome
from imbench.report.results import grouped, labels_of

LEVEL = 0.01
TEST = (
    "A beats B only if its spread is higher by a paired two-sided t-test at the 1% level. The pairs are the "
    "means of both over up to 100 equal blocks of the same simulated worlds, averaged over the repeats. "
    "A method that did not finish neither wins nor loses."
)


def beats(a: Outcome, b: Outcome, k: int | None = None) -> bool:
    """Whether ``a`` reaches significantly more than ``b``, with their first ``k`` seeds or with all."""
    repeats = sorted(a.batches.keys() & b.batches.keys())
    if a.case != b.case or not repeats:
        return False
    column = (k or a.job.k) - 1
    gaps = np.mean(
        [a.batches[repeat][:, column] - b.batches[repeat][:, column] for repeat in repeats], axis=0
    )
    stderr = gaps.std(ddof=1) / np.sqrt(len(gaps))
    return bool(gaps.mean() > stdtrit(len(gaps) - 1, 1 - LEVEL / 2) * stderr)


def beat_matrix(outcomes: Sequence[Outcome], k: int | None = None) -> pd.DataFrame:
    """The number of cases on which the row's method beats the column's."""
    labels = labels_of(outcomes)
    places = {label: place for place, label in enumerate(labels)}
    wins = np.zeros((len(labels), len(labels)), np.int64)
    for rivals in grouped(outcomes, lambda outcome: outcome.case).values():
        for a, b in permutations(rivals, 2):
            wins[places[a.label], places[b.label]] += beats(a, b, k)
    return pd.DataFrame(wins, index=labels, columns=labels)
