"""MaxSD: a baseline of the structural diversity paper (Xu, Liang, Lin and Yu, 2016)."""

from collections.abc import Iterator

from imbench.algorithms.core import IC, LT, SD, Node, Problem, algorithm, ranked
from imbench.diffusion.contexts import find_contexts


@algorithm(models=[IC, LT, SD], deterministic=True, paper="Xu, Liang, Lin, Yu, Information Sciences 2016")
def max_sd(problem: Problem) -> Iterator[Node]:
    """Pick the nodes with the most contexts: components among their neighbours. Undirected graphs only.

    Counts are small, so ties are common and the spread depends on their going to the smallest label.
    """
    contexts = problem.network.contexts or find_contexts(problem.graph, problem.threads)
    yield from ranked(contexts.counts)
