"""Print docs/algorithms.md from the methods' own declarations. ``make docs`` writes it."""

import inspect

from imbench.algorithms.core.registry import Algorithm, lookup, names
from imbench.cli.listing import as_text

INTRODUCTION = """\
# Methods

<!-- Written by `make docs` from the methods' declarations; edit those. -->

Every method returns k distinct seeds in the order chosen, the same for one rng seed on any number of threads.
Ties go to the smallest label. Set a parameter with `--set NAME=VALUE`, as a keyword of `imbench.select`, or
in a [config](configs.md). On a model that it does not support, a method gives an `unsupported` row.
A guarantee is about all k seeds, not about their prefixes.

**Reconstructed** marks the parts that could not be confirmed from the paper or from its authors' code.
Do not report those parts as the authors' method. `bkris` rests on them the most.

| Method | Models | Parameters | Guarantee | Reconstructed |
|---|---|---|---|---|"""


def row(method: Algorithm) -> str:
    flags = ["yes" if fact else "" for fact in (method.guarantee, method.reconstructed)]
    settings = f"`{as_text(method.defaults)}`" if method.defaults else ""
    cells = [f"[`{method.name}`](#{method.name})", ", ".join(method.models), settings, *flags]
    return f"| {' | '.join(cells)} |"


def section(method: Algorithm) -> str:
    facts = {
        "Paper": method.paper,
        "Guarantee": method.guarantee or "none",
        "Reconstructed": method.reconstructed,
    }
    description = (inspect.getdoc(method.function) or "").replace("``", "`")
    listed = "\n".join(f"- **{name}:** {fact}" for name, fact in facts.items() if fact)
    return f"\n## {method.name}\n\n{description}\n\n{listed}"


def page() -> str:
    methods = [lookup(name) for name in names()]
    return "\n".join([INTRODUCTION, *map(row, methods), *map(section, methods)])


if __name__ == "__main__":
    print(page())
