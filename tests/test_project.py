"""Rules about the tree itself."""

import re
import tomllib
from pathlib import Path

import pytest

from scripts.algorithms_page import page

ROOT = Path(__file__).parents[1]
LAYERS = ["graph", "diffusion", "algorithms", "experiment", "report", "linear_api", "api", "cli"]


@pytest.mark.parametrize("layer", LAYERS[:5])
def test_imports_point_one_way(layer):
    later = "|".join(LAYERS[LAYERS.index(layer) + 1 :])
    backwards = re.compile(rf"^\s*(from|c?import) imbench(\.| import )({later})\b", re.MULTILINE)
    sources = [
        path for path in (ROOT / "imbench" / layer).rglob("*.p*") if path.suffix not in (".pyc", ".pyd")
    ]
    assert sources
    assert [path.name for path in sources if backwards.search(path.read_text("utf-8"))] == []


def test_every_kernel_has_a_stub():
    kernels = list((ROOT / "imbench").rglob("*.pyx"))
    assert kernels
    assert [path.name for path in kernels if not path.with_suffix(".pyi").exists()] == []


def test_the_methods_page_is_current():
    assert (ROOT / "docs/algorithms.md").read_text("utf-8") == page() + "\n", "run `make docs`"


def test_links_between_docs_resolve():
    for doc in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", doc.read_text("utf-8")):
            assert (doc.parent / link).exists(), f"{doc.name} links to {link}"


def test_every_data_file_is_packaged():
    patterns = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-data"]["*"]
    packages = [marker.parent for marker in (ROOT / "imbench").rglob("__init__.py")]
    packaged = {
        path for package in packages for pattern in [*patterns, "*.py"] for path in package.glob(pattern)
    }
    not_data = {".pyc", ".pyx", ".pxd", ".h", ".so", ".pyd"}
    data = {path for path in (ROOT / "imbench").rglob("*.*") if path.suffix not in not_data}
    assert data - packaged == set()
