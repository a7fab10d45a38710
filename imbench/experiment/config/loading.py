"""Turn a YAML file or a mapping into a checked ``Config``."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from imbench.experiment.config.checks import check_config
from imbench.experiment.config.document import Document
from imbench.experiment.config.sections import Config


def parse_config(source: str | Path | Mapping[str, Any]) -> Config:
    """Read a YAML file or a mapping and check its keys and types."""
    document = Document.read(source)
    try:
        config = Config.model_validate(document.content)
    except ValidationError as error:
        raise document.explain(error, Config) from None
    config._document = document
    return config


def load_config(source: str | Path | Mapping[str, Any]) -> Config:
    """``parse_config``, and check every name and parameter too. No graph is read."""
    config = parse_config(source)
    check_config(config)
    return config
