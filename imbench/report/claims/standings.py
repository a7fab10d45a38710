"""Sum up the verdicts by statement. A statement about eight graphs has eight verdicts, but counts once."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from imbench.report.claims.checks import Verdict
from imbench.report.text import counted, listed

KINDS = {"result": "results", "cost": "time and memory", "graph": "the graphs"}
STANDINGS = ["holds", "holds in part", "differs", "cannot be told"]
_PLURALS = dict(zip(STANDINGS, ["hold", "hold in part", "differ", "cannot be told"], strict=True))
COLUMNS = ["statement", "source", "kind", "standing", *(verdict.value for verdict in Verdict)]


def statements(claims: pd.DataFrame) -> pd.DataFrame:
    """A row for each statement in the rows of ``judge``, with its standing and its count of each verdict."""
    verdicts: dict[tuple[str, str, str], Counter[str]] = {}
    for row in claims.to_dict("records"):
        verdicts.setdefault((row["statement"], row["source"], row["kind"]), Counter())[row["verdict"]] += 1
    rows = [[*key, _standing(own), *(own[verdict] for verdict in Verdict)] for key, own in verdicts.items()]
    return pd.DataFrame(rows, columns=COLUMNS)


def _standing(verdicts: Counter[str]) -> str:
    """Cases that were not run count neither way."""
    if not verdicts[Verdict.REPRODUCED]:
        return "differs" if verdicts[Verdict.DIFFERS] else "cannot be told"
    return "holds in part" if verdicts[Verdict.DIFFERS] or verdicts[Verdict.INCONCLUSIVE] else "holds"


def in_words(board: Mapping[str, Mapping[str, int]]) -> str:
    """A sentence on the first kind of statement in a ``scoreboard``.

    >>> in_words({"result": {"holds": 2, "holds in part": 0, "differs": 1}})
    'Of 3 published statements about results, 2 hold and 1 differs.'
    """
    if not board:
        return ""
    kind, counts = next(iter(board.items()))
    parts = [f"{n} {standing if n == 1 else _PLURALS[standing]}" for standing, n in counts.items() if n]
    return f"Of {counted(sum(counts.values()), 'published statement')} about {KINDS[kind]}, {listed(parts)}."


def scoreboard(rows: Iterable[Mapping[Any, Any]]) -> dict[str, dict[str, int]]:
    """For each kind that the rows of ``statements`` have, the number of statements of each standing."""
    counts = Counter((row.get("kind"), row.get("standing")) for row in rows)
    board = {kind: {standing: counts[kind, standing] for standing in STANDINGS} for kind in KINDS}
    return {kind: own for kind, own in board.items() if any(own.values())}
