"""A graph as plain Python, to compare with what a test expects."""


def arcs(graph):
    return list(zip(graph.labels_of(graph.out.rows()), graph.labels_of(graph.out.neighbours), strict=True))


def labels(graph):
    return graph.labels_of(range(graph.nodes))


def values(graph, kind="weight"):
    return dict(zip(arcs(graph), graph.arc_values(kind).tolist(), strict=True))
