"""Rules about the tree itself."""

import re
import tomllib
from importlib import import_module
from pathlib import Path

import networkx as nx
import pytest

from scripts.algorithms_page import page
from tests.imports import import_graph

ROOT = Path(__file__).parents[1]
# A layer may import those before it. The first is the helpers at the top of the package, such as errors.py.
LAYERS = [
    "helpers",
    "graph",
    "diffusion",
    "problem",
    "algorithms",
    "experiment",
    "report",
    "api",
    "cli",
    "entry points",
]
NOT_HELPERS = {
    "imbench": "entry points",
    "imbench.__main__": "entry points",
}


@pytest.fixture(scope="module")
def imports():
    return import_graph(ROOT / "imbench")


def layer_of(module):
    if module in NOT_HELPERS:
        return NOT_HELPERS[module]
    part = module.split(".")[1]
    return part if part in LAYERS or (ROOT / "imbench" / part).is_dir() else "helpers"


def circles(imports):
    """The shortest circle in each group of modules that import one another."""
    graph = nx.DiGraph(imports)
    groups = [graph.subgraph(group) for group in nx.strongly_connected_components(graph) if len(group) > 1]
    return [
        min((nx.shortest_path(group, target, source) for source, target in sorted(group.edges)), key=len)
        for group in groups
    ]


def test_every_module_is_in_a_layer(imports):
    assert set(map(layer_of, imports)) == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(imports, layer):
    later = LAYERS[LAYERS.index(layer) + 1 :]
    own = [module for module in imports if layer_of(module) == layer]
    assert [(module, other) for module in own for other in imports[module] if layer_of(other) in later] == []


def test_no_modules_import_one_another_in_a_circle(imports):
    assert circles(imports) == []


def test_a_circle_is_found_through_every_kind_of_import(tmp_path):
    files = {
        "__init__.py": "",
        "a.py": "def later():\n    from toy import b",
        "b.py": "if TYPE_CHECKING:\n    from .c import Name",
        "c.pyx": "from toy.d cimport (\n    one,\n    two,\n)",
        "d.pxd": "cimport toy.e",
        "e.py": "import toy.a, os",
    }
    (tmp_path / "toy").mkdir()
    for name, text in files.items():
        (tmp_path / "toy" / name).write_text(text)
    assert [sorted(found) for found in circles(import_graph(tmp_path / "toy"))] == [
        [f"toy.{x}" for x in "abcde"]
    ]


def test_the_reference_page_lists_what_is_exported_and_nothing_that_is_missing():
    rows = re.findall(
        r"^\| `(imbench[\w.]*)` \| (.+?) \|", (ROOT / "docs/reference.md").read_text("utf-8"), re.M
    )
    listed = {(module, name) for module, names in rows for name in re.findall(r"`(\w+)`", names)}
    assert [(module, name) for module, name in listed if not hasattr(import_module(module), name)] == []
    for module in ("imbench", "imbench.algorithms.core"):
        assert {name for name in import_module(module).__all__ if (module, name) not in listed} == set()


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
