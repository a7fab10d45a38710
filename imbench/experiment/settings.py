"""Expand a config's algorithm entries into settings: one method with one value for each parameter."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import product
from pathlib import Path
from typing import Any

from imbench.algorithms.core.registry import Algorithm
from imbench.errors import InputError, unknown_name
from imbench.experiment.config import AlgorithmSpec, Config, Limits, Params
from imbench.experiment.document import locate
from imbench.experiment.plugins import Source
from imbench.experiment.program import check_command
from imbench.experiment.schema import as_list, require_known

MAX_SWEEP = 10_000


@dataclass(frozen=True)
class Setting:
    """``given`` is what the config says, and ``params`` the same with the defaults filled in."""

    entry: int
    dataset: str
    source: Source
    code: list[object]
    method: str
    given: Params
    params: Params
    swept: Params
    limits: Limits

    @property
    def label(self) -> str:
        values = ", ".join(f"{name}={value}" for name, value in self.swept.items())
        return f"{self.method} ({values})" if values else self.method


def expand(config: Config) -> list[Setting]:
    """Every distinct setting on every dataset, by entry. Any wrong name or value is refused with its line."""
    settings = [setting for entry in range(len(config.algorithms)) for setting in _settings(config, entry)]
    varying = _varying(settings)
    labelled: dict[tuple[str, str], Setting] = {}
    for setting in settings:
        swept = {name: value for name, value in setting.params.items() if (setting.method, name) in varying}
        setting = replace(setting, swept=swept)
        first = labelled.setdefault((setting.dataset, setting.label), setting)
        if (first.code, first.params) != (setting.code, setting.params):
            place = config.document.place("algorithms", setting.entry)
            raise InputError(f"{place}: two methods are called {setting.label!r}; give one another 'label'")
    return list(labelled.values())


def _settings(config: Config, entry: int) -> Iterator[Setting]:
    spec, at = config.algorithms[entry], config.document.at
    datasets = [dataset.name for dataset in config.datasets]
    for key, names in (("only", spec.only or []), ("per_dataset", spec.per_dataset)):
        for name in names:
            with at("algorithms", entry, key, name):
                require_known("dataset", [name], datasets)
    with at("algorithms", entry):
        source = _source(spec)
        method = None if source.command else source.peek()
        code = source.identity()

    def checked(params: Params, *steps: str) -> dict[str, list[Any]]:
        values: dict[str, list[Any]] = {}
        for name, sweep in params.items():
            with at("algorithms", entry, *steps, name):
                values |= _sweep(method, name, sweep)
        return values

    common = checked(spec.params)
    own = {name: checked(params, "per_dataset", name) for name, params in spec.per_dataset.items()}
    defaults = _plain(method.defaults) if method else {}
    for dataset in spec.only or datasets:
        sweeps = common | own.get(dataset, {})
        for count, values in enumerate(product(*sweeps.values())):
            given = dict(zip(sweeps, values, strict=True))
            if count == 0 and source.command:
                with at("algorithms", entry):
                    check_command(source, given)
            if count == MAX_SWEEP:
                with at("algorithms", entry):
                    raise InputError(f"this sweep has over {MAX_SWEEP:,} settings; use fewer values")
            label, params = spec.label or spec.name, defaults | _plain(given)
            yield Setting(entry, dataset, source, code, label, given, params, {}, spec.limits)


def _source(spec: AlgorithmSpec) -> Source:
    folder = Path(spec.folder).absolute()
    files = tuple(locate(folder, name) for name in spec.files)
    for path in files:
        if not path.exists():
            raise InputError(f"{path}: no such file")
    file = locate(folder, spec.file) if spec.file else None
    return Source(spec.name, folder, file, spec.function, tuple(spec.command or ()), files)


def _sweep(method: Algorithm | None, name: str, sweep: Any) -> dict[str, list[Any]]:
    """One parameter's values, under its public name and in its annotated type."""
    if sweep == []:
        raise InputError(f"{name} is an empty sweep; give it a value")
    if method is None:
        return {name: as_list(sweep)}
    if name.removesuffix("_") not in method.defaults:
        keys = get_close_matches(name, AlgorithmSpec.model_fields, cutoff=0.7)
        raise unknown_name(f"parameter of {method.name}", name, [*method.defaults, *keys])
    converted = [method.check({name: value}).popitem() for value in as_list(sweep)]
    return {converted[0][0]: [value for _, value in converted]}


def _plain(params: dict[str, Any]) -> Params:
    """As JSON. An object with no such form, like a default that is a function, stands as its name."""

    def name(value: Any) -> str:
        return str(value) if " at 0x" not in str(value) else getattr(value, "__name__", type(value).__name__)

    return json.loads(json.dumps(params, default=name), parse_constant=str)


def _varying(settings: list[Setting]) -> set[tuple[str, str]]:
    """The (method, parameter) pairs that take several values on some one dataset."""
    first: dict[tuple[str, str, str], object] = {}
    return {
        (setting.method, name)
        for setting in settings
        for name, value in setting.params.items()
        if first.setdefault((setting.dataset, setting.method, name), value) != value
    }
