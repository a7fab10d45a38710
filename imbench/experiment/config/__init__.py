"""Configs: ``yaml_text`` and ``document`` read one, ``sections`` has its keys, and ``checks`` its names."""

from imbench.experiment.config.loading import load_config, parse_config
from imbench.experiment.config.sections import (
    AlgorithmSpec,
    Certify,
    Cluster,
    Config,
    DatasetSpec,
    Evaluation,
    Limits,
    Params,
)

__all__ = [
    "AlgorithmSpec",
    "Certify",
    "Cluster",
    "Config",
    "DatasetSpec",
    "Evaluation",
    "Limits",
    "Params",
    "load_config",
    "parse_config",
]
