"""Check the names in a config against the catalog, the methods and each other, before any work."""

from functools import partial
from pathlib import Path

from imbench.errors import InputError, unknown_name
from imbench.experiment.config import Config, DatasetSpec
from imbench.experiment.output_spec import check_outputs
from imbench.experiment.references import check_claims, check_reported
from imbench.experiment.schema import require_known
from imbench.experiment.settings import expand
from imbench.graph import catalog
from imbench.graph.generators import PREFIX
from imbench.graph.loading import describe


def check_config(config: Config) -> None:
    at = config.document.at
    if not (config.algorithms or config.studies):
        with at():
            raise InputError("there is nothing to run; list some 'algorithms'")
    datasets = [dataset.name for dataset in config.datasets]
    _require_distinct(config, "datasets", datasets)
    _require_distinct(config, "probabilities", config.probabilities)
    _require_distinct(config, "diffusion", config.diffusion)
    _require_distinct(config, "studies", [study.name for study in config.studies])
    for index, dataset in enumerate(config.datasets):
        with at("datasets", index):
            _check_dataset(dataset)
        with at("datasets", index, "evaluation"):
            named = dataset.evaluation.per_probability if dataset.evaluation else {}
            require_known("probability model", named, config.probabilities)
    with at("evaluation", "per_probability"):
        require_known("probability model", config.evaluation.per_probability, config.probabilities)
    for index, study in enumerate(config.studies):
        with at("studies", index, "only"):
            require_known("dataset", study.only or [], datasets)

    settings = expand(config)
    parameters: dict[str, set[str]] = {}
    for setting in settings:
        parameters.setdefault(setting.method, set()).update(setting.params)
    check = partial(
        check_outputs,
        datasets=datasets,
        probabilities=config.probabilities,
        parameters=parameters,
        k=config.k,
    )
    with at("reported"):
        check([], [], config.reported)
    for index in range(len(config.figures)):
        with at("figures", index):
            check(config.figures[: index + 1], [], {})
    for index in range(len(config.tables)):
        with at("tables", index):
            check(config.figures, config.tables[: index + 1], {})
    check_reported(config, settings)
    check_claims(config, settings)


def _check_dataset(dataset: DatasetSpec) -> None:
    origin = dataset.origin
    if isinstance(origin, Path):
        if not origin.exists():
            raise InputError(f"{origin}: no such file; a path is relative to the config")
    elif origin.partition(":")[0] == PREFIX:
        describe(origin)
    elif origin not in catalog.datasets():
        error = unknown_name("dataset", origin, catalog.datasets())
        raise InputError(f"{error} (for a file of your own, give its 'path')")


def _require_distinct(config: Config, section: str, names: list[str]) -> None:
    for index, name in enumerate(names):
        if name in names[:index]:
            place = config.document.place(section, index)
            raise InputError(f"{place}: {name!r} is in {section} twice; remove or rename one")
