"""Other people's methods run as they do by hand."""

import json
import sys
import venv

import pytest

from imbench.errors import InputError

POOL = """
import multiprocessing

def degree_of(problem, node):
    return int(problem.graph.out.degrees[node])

def pooled(problem, start="spawn"):
    problem.network.forward
    with multiprocessing.get_context(start).Pool(1) as pool:
        degrees = pool.starmap(degree_of, [(problem, node) for node in range(problem.graph.nodes)])
    return sorted(range(len(degrees)), key=lambda node: -degrees[node])
"""


def test_a_function_may_use_a_pool_of_new_interpreters(lab):
    lab.write("my-method.py", POOL)
    lab.run("[{name: pooled, file: my-method.py, start: [spawn, forkserver]}]", limits="{time: 40s}")
    assert [(record.status, record.seeds) for record in lab.records().values()] == [("ok", ["10", "11"])] * 2


def test_annotations_may_be_postponed_and_are_still_checked(lab):
    method = """
        from __future__ import annotations
        from typing import TYPE_CHECKING
        if TYPE_CHECKING:
            from imbench.algorithms.core import Problem
            from somewhere import Weight
        def mine(problem: Problem, skip: int = 0, weight: Weight = 1):
            return range(skip, 9)
        """
    lab.write("m.py", method)
    assert lab.run("[{name: mine, file: m.py, skip: 1, weight: 2}]").counts == {"ok": 1}
    with pytest.raises(InputError, match="skip = 'x'"):
        lab.run("[{name: mine, file: m.py, skip: x}]")


def test_a_file_in_a_package_may_use_relative_imports(lab):
    lab.write("theirs/__init__.py", "")
    lab.write("theirs/m.py", "from .order import ORDER\ndef mine(problem): return ORDER")
    for order in (["10", "11"], ["10", "12"]):
        lab.write("theirs/order.py", f"ORDER = {order}")
        lab.run("[{name: mine, file: theirs/m.py}]")
        assert lab.records()["mine"].seeds == order


def test_details_of_any_type_are_stored(lab):
    method = """
        import numpy as np
        def mine(problem):
            problem.details["x"] = {np.int64(1): 3, (1, 2): [np.float32(0.5), {4}]}
            problem.details["loop"] = problem.details
            return [0, 1]
        """
    lab.write("m.py", method)
    assert lab.run("[{name: mine, file: m.py}]").counts == {"ok": 1}
    assert lab.records()["mine"].details["x"] == {"1": 3, "(1, 2)": [0.5, "{4}"]}


def test_a_program_has_its_own_environment(lab, monkeypatch):
    venv.create(lab.folder / "other", symlinks=True)
    program = """
        import importlib.util, os
        assert importlib.util.find_spec("numpy") is None, "it has our NumPy"
        names = ["PYTHONPATH", "OPENBLAS_NUM_THREADS", "TQDM_POSITION", "OMP_NUM_THREADS"]
        assert [os.environ.get(name) for name in names] == ["mine", None, None, "5"]
        print(0, 1)
        """
    lab.write("tool.py", program)
    monkeypatch.setenv("PYTHONPATH", "mine")
    monkeypatch.setenv("OMP_NUM_THREADS", "5")
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    lab.run(json.dumps([{"name": "tool", "command": ["other/bin/python", "tool.py"]}]))
    assert (lab.records()["tool"].status, lab.records()["tool"].message) == ("ok", "")


def test_a_path_object_in_sys_path_is_ignored_as_python_ignores_it(lab, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, lab.folder])
    assert lab.run("[degree]").counts == {"ok": 1}
