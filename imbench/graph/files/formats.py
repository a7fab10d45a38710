"""Find the readers without importing them. A reader's name is the name of its format."""

import os
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from pkgutil import iter_modules

PACKAGE = "imbench.graph.readers"
ENTRY_POINTS = "imbench.readers"


def reader_addresses() -> dict[str, str]:
    """Return ``module:function`` for each format: the files in ``readers/``, and installed packages' readers.

    >>> reader_addresses()["gml"]
    'imbench.graph.readers.gml:gml'
    """
    return _find_readers(tuple(sys.path))


def format_names() -> list[str]:
    """Return the values that ``--format`` takes.

    >>> "pajek" in format_names()
    True
    """
    return sorted(reader_addresses())


def reader_code() -> list[Path]:
    """Return every file whose code can change how a graph is read, an installed reader's included."""
    folders, files = [Path(__file__).parents[1]], []
    for address in reader_addresses().values():
        # An installed reader may use any module of its own package, so all of that package counts.
        if not address.startswith(PACKAGE) and (spec := find_spec(address.split(":")[0].split(".")[0])):
            folders += map(Path, spec.submodule_search_locations or ())
            files += [Path(spec.origin)] if spec.origin else []
    files += [path for folder in folders for path in folder.rglob("*.*")]
    return sorted(path for path in files if path.suffix in (".py", ".so", ".pyd", ".toml"))


@cache
def _find_readers(search_path: tuple[str, ...]) -> dict[str, str]:
    """Look for readers. A change of ``sys.path`` starts a new search."""
    installed = {}
    if any(map(_may_offer_readers, search_path)):
        from importlib.metadata import entry_points

        for point in entry_points(group=ENTRY_POINTS):
            installed[point.name] = f"{point.module}:{point.attr or point.name}"
    modules = iter_modules([str(Path(__file__).parents[1] / "readers")])
    names = [module.name for module in modules if not module.ispkg and not module.name.startswith("_")]
    return installed | {name: f"{PACKAGE}.{name}:{name}" for name in names}


def _may_offer_readers(entry: str) -> bool:
    """Glance at one entry of ``sys.path``. Importing ``importlib.metadata`` would slow every start."""
    try:
        packages = [item.path for item in os.scandir(entry or ".") if item.name.lower().endswith("-info")]
    except OSError as error:
        return isinstance(error, NotADirectoryError)  # a zip archive, which is left to importlib
    for package in packages:
        with suppress(OSError):
            if ENTRY_POINTS.encode() in Path(package, "entry_points.txt").read_bytes():
                return True
    return False
