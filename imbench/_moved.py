"""Keep the module paths of earlier releases importable. Importing this module installs the import hook."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each old path gives the very module at its new path.
MOVED = {
    "imbench.algorithms.core.parameters": "imbench.parameters",
    "imbench.diffusion._contexts": "imbench.diffusion._neighbourhoods",
    "imbench.diffusion._gauss_seidel": "imbench.diffusion.solved._gauss_seidel",
    "imbench.diffusion._reverse": "imbench.diffusion.reverse._search",
    "imbench.diffusion._worlds": "imbench.diffusion.forward._cascade",
    "imbench.diffusion.coins": "imbench.diffusion.forward.coin_tables",
    "imbench.diffusion.contexts": "imbench.diffusion.models.sd",
    "imbench.diffusion.gauss_seidel": "imbench.diffusion.solved.gauss_seidel",
    "imbench.diffusion.linear": "imbench.diffusion.solved.linear",
    "imbench.diffusion.reverse_coins": "imbench.diffusion.reverse.arc_tables",
    "imbench.diffusion.stochastic": "imbench.diffusion.solved.stochastic",
    "imbench.diffusion.worlds": "imbench.diffusion.forward.worlds",
    "imbench.experiment.checks": "imbench.experiment.config.checks",
    "imbench.experiment.claim_spec": "imbench.experiment.config.claims",
    "imbench.experiment.cluster": "imbench.experiment.execution.cluster.dask_jobs",
    "imbench.experiment.document": "imbench.experiment.config.document",
    "imbench.experiment.job": "imbench.experiment.execution.job",
    "imbench.experiment.local": "imbench.experiment.execution.local",
    "imbench.experiment.machine": "imbench.experiment.execution.machine",
    "imbench.experiment.meter": "imbench.experiment.execution.progress_lines",
    "imbench.experiment.output_spec": "imbench.experiment.config.outputs",
    "imbench.experiment.plugins": "imbench.algorithms.external.source",
    "imbench.experiment.program": "imbench.algorithms.external.program",
    "imbench.experiment.references": "imbench.experiment.config.references",
    "imbench.experiment.schema": "imbench.experiment.config.schema",
    "imbench.experiment.server": "imbench.experiment.execution.server",
    "imbench.experiment.settings": "imbench.experiment.config.settings",
    "imbench.experiment.shipping": "imbench.experiment.execution.cluster.shipping",
    "imbench.experiment.study_spec": "imbench.experiment.config.studies",
    "imbench.experiment.supervisor": "imbench.experiment.execution.supervisor",
    "imbench.experiment.yaml_text": "imbench.experiment.config.yaml_text",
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
