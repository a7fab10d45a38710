"""The records as flat files for other programs: runs.csv, spread.csv, seeds.csv and summary.csv."""

import json
from typing import Any

import pandas as pd

from imbench.experiment.records import Job
from imbench.report.results import Results

KEYS = ["dataset", "probability", "diffusion", "algorithm", "params", "repeat"]


def listings(results: Results) -> dict[str, pd.DataFrame]:
    """By file stem. The columns that scripts rely on come first."""
    summary = results.summary(all_settings=True)
    return {
        "runs": _runs(results),
        "spread": _spread(results),
        "seeds": _seeds(results),
        "summary": summary.assign(params=summary["params"].map(_json)),
    }


def _runs(results: Results) -> pd.DataFrame:
    columns = [*KEYS, "k", "status", "spread", "stderr", "seconds", "peak_mb", "threads"]
    certificate = ["ratio_lower_bound", "confidence"] if results.config.certify else []
    rows = []
    for job, record in results.stored.runs:
        score = (record.score.spread, record.score.stderr[-1]) if record.score else (None, None)
        rows.append([
            *_keys(job), job.k, str(record.status), *score, record.seconds, record.peak_mb, record.threads,
            *(getattr(record.certificate, name, None) for name in certificate),
            job.label, results.mark(job.dataset), record.sharing, _json(record.details), record.message,
        ])  # fmt: skip
    extra = ["label", "graph", "sharing", "details", "message"]
    return pd.DataFrame(rows, columns=[*columns, *certificate, *extra])


def _spread(results: Results) -> pd.DataFrame:
    rows = []
    for job, record in results.stored.runs:
        if score := record.score:
            keys, names = _keys(job), (job.label, results.mark(job.dataset))
            points = zip(score.curve, score.stderr, record.elapsed, strict=True)
            rows += [[*keys, k, *point, *names] for k, point in enumerate(points, 1)]
    return pd.DataFrame(rows, columns=[*KEYS, "k", "spread", "stderr", "seconds", "label", "graph"])


def _seeds(results: Results) -> pd.DataFrame:
    rows = []
    for job, record in results.stored.runs:
        if record.score:
            keys, names = _keys(job), (job.label, results.mark(job.dataset))
            rows += [[*keys, rank, node, *names] for rank, node in enumerate(record.seeds, 1)]
    return pd.DataFrame(rows, columns=[*KEYS, "rank", "node", "label", "graph"])


def _keys(job: Job) -> list[Any]:
    return [job.dataset, job.probability, job.diffusion, job.algorithm, _json(job.params), job.repeat]


def _json(value: dict[str, Any]) -> str:
    return json.dumps(value, sort_keys=True, ensure_ascii=False)
