"""Keep the module paths of earlier releases importable. Importing this module installs the import hook."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each old path gives the very module at its new path.
MOVED = {
    "imbench.graph.readers._scanner": "imbench.graph.tables._scanner",
    "imbench.graph.readers.cells": "imbench.graph.tables.cells",
    "imbench.graph.readers.columns": "imbench.graph.tables.columns",
    "imbench.graph.readers.counts": "imbench.graph.tables.counts",
    "imbench.graph.readers.document": "imbench.graph.rows.collector",
    "imbench.graph.readers.layout": "imbench.graph.tables.layout",
    "imbench.graph.readers.listing": "imbench.graph.rows.edge_rows",
    "imbench.graph.readers.matrix_market": "imbench.graph.readers.mtx",
    "imbench.graph.readers.numbers": "imbench.graph.rows.numbers",
    "imbench.graph.readers.options": "imbench.graph.files.options",
    "imbench.graph.readers.reading": "imbench.graph.reading",
    "imbench.graph.readers.rows": "imbench.graph.tables.scanning",
    "imbench.graph.readers.seeds": "imbench.graph.seeds",
    "imbench.graph.readers.streams": "imbench.graph.files.streams",
    "imbench.graph.readers.table": "imbench.graph.tables.edge_table",
    "imbench.graph.readers.text": "imbench.graph.files.text",
}


class _MovedModules:
    """The finder and loader of the paths in ``MOVED``."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Ask Python for an ordinary empty module, which ``exec_module`` then replaces."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


# It goes first, so that a compiled module that an earlier build left at an old path is never loaded.
sys.meta_path.insert(0, _MovedModules())
