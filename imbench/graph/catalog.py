"""The catalog of real datasets, read from ``catalog.toml``."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from imbench.errors import unknown_name


@dataclass(frozen=True)
class Form:
    """One file that holds a dataset; ``catalog.toml`` explains the fields."""

    file: str
    urls: Sequence[str] = ()
    sha256: Sequence[str] = ()
    download_sha256: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    networkx: str = ""


@dataclass(frozen=True)
class DatasetInfo:
    """What reports say about a graph. Only a catalog entry has counts, a direction and forms."""

    name: str
    title: str
    credit: str = ""
    synthetic: bool = False
    directed: bool | None = None
    nodes: int | None = None
    edges: int | None = None
    forms: Sequence[Form] = ()

    @property
    def url(self) -> str:
        """The first address from which the dataset can be downloaded."""
        return next((url for form in self.forms for url in form.urls), "")

    @property
    def bundled(self) -> bool:
        """Whether NetworkX ships the dataset, so that it needs no download."""
        return any(form.networkx for form in self.forms)


@cache
def datasets() -> dict[str, DatasetInfo]:
    """Return every catalog entry by name.

    >>> datasets()["nethept"].nodes
    15233
    """
    entries = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {
        name: DatasetInfo(name, **entry | {"forms": [Form(**form) for form in entry["forms"]]})
        for name, entry in entries.items()
    }


def lookup(name: str) -> DatasetInfo:
    """Return the catalog's entry for ``name``.

    >>> lookup("epinions").directed
    True
    """
    if name not in datasets():
        raise unknown_name("dataset", name, datasets())
    return datasets()[name]
