"""Nothing that a method does to its problem reaches the evaluator or the certificate."""

import numpy as np
import pytest

import imbench

METHODS = """
import numpy as np

def honest(problem):
    return [0, 1]

def scales(problem):
    q = problem.network.arc_probabilities()
    q *= 3
    return [0, 1]

def rewires(problem):
    network = problem.network
    for array, value in ((network.p, 1), (problem.graph.out.neighbours, 2)):
        try:
            array.setflags(write=True)
        except ValueError:
            continue
        array[:] = value
    object.__setattr__(network, "p", np.ones_like(network.p))
    if problem.graph.read_values:
        problem.graph.arc_values("probability")[:] = 1
    return [0, 1]

def patches(problem):
    import imbench.diffusion.evaluate as evaluator
    evaluator.stream_key = lambda *_: 7
    return [0, 1]
"""
ARCS = [(u, v) for u in range(12) for v in range(12) if (u + 2 * v) % 3 == 0 or v == u + 1 if u != v]


def test_in_a_config(lab):
    lab.write("m.py", METHODS)
    lab.write("g.txt", "".join(f"{u} {v} 0.1\n" for u, v in ARCS))
    names = ["honest", "scales", "rewires", "patches"]
    algorithms = "[" + ", ".join(f"{{name: {name}, file: m.py}}" for name in names) + "]"
    outcome = lab.run(algorithms, probabilities="[file, trivalency]", certify="true")
    scores = [(record.score, record.certificate) for _, record in lab.results().runs]
    assert scores[1] == scores[0]
    assert scores == [scores[0]] * 4 + [scores[4]] * 4
    assert outcome.counts == {"ok": 8}


@pytest.mark.parametrize("probability", ["file", "weights", "trivalency", "wc"])
def test_in_select(lab, monkeypatch, probability):
    names = ["honest", "scales", "rewires"]
    points = "".join(f"{name} = sealed_methods:{name}\n" for name in names)
    lab.write("site/sealed_methods.py", METHODS)
    lab.write("site/theirs-1.0.dist-info/METADATA", "Name: theirs\nVersion: 1.0\n")
    lab.write("site/theirs-1.0.dist-info/entry_points.txt", f"[imbench.algorithms]\n{points}")
    monkeypatch.syspath_prepend(lab.folder / "site")
    graph = imbench.Graph.from_edges(ARCS, values=np.full(len(ARCS), 0.1))
    before = imbench.spread(graph, [0, 1], probability=probability, runs=100).curve
    chosen = [imbench.select(graph, name, 2, probability=probability, certify=True) for name in names]
    assert [each.certificate for each in chosen] == [chosen[0].certificate] * 3
    assert imbench.spread(graph, [0, 1], probability=probability, runs=100).curve == before
