"""The modules of ``imbench.graph`` have no circle of imports, and moved ones keep their old paths."""

import ast
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

import imbench
from imbench._moved import MOVED

ROOT = Path(imbench.__file__).parents[1]


def test_there_is_no_circle_even_through_functions():
    paths = [path for path in (ROOT / "imbench/graph").rglob("*.py*") if path.suffix in (".py", ".pyi")]
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in paths
    }
    imports = {name: set() for name in modules}
    for name, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                imports[name] |= {
                    module if module in modules else node.module for module in inner
                } & modules.keys()
    order = list(TopologicalSorter(imports).static_order())  # raises CycleError, which shows the circle
    assert order.index("imbench.graph.graph") < order.index("imbench.graph.loading")


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_moved_module(old):
    assert import_module(old) is import_module(MOVED[old])
    assert import_module(old).__spec__.name == MOVED[old]
