"""Print docs/algorithms.md from the methods' own declarations. ``make docs`` writes it."""

import inspect

from imbench.algorithms.core.registry import Algorithm, lookup, names
from imbench.cli.listing import as_text
from imbench.diffusion.model import Model

NOT_ON_THE_SPREAD = "none on the spread"
INTRODUCTION = """\
# Methods

<!-- Written by `make docs` from the methods' declarations; edit those. -->

Every method returns k distinct seeds in the order chosen, the same for one rng seed on any number of threads.
Ties go to the smallest label. Set a parameter with `--set NAME=VALUE`, as a keyword of `imbench.select`, or
in a [config](configs.md). On a model that it does not support, a method gives an `unsupported` row.

**Near-optimal in** says what a method provably comes near to maximizing at its defaults, with all k seeds and
not with their prefixes. Only "the spread" is a guarantee on the true spread; the method's section gives the
ratio. Where it is empty there is no such proof, but [`--certify`](auto.md#the-certificate) bounds any seeds
afterwards.

**Reconstructed** marks the parts that could not be confirmed from the paper or from its authors' code.
Do not report those parts as the authors' method. `bkris` rests on them the most.

Several methods here reach their paper's answer by a faster route. **`as_printed=true`** runs the paper's own
procedure instead, on the same kernels; use it to compare times as the paper did. It leaves the number of
gains that it computed in the result's `details`, as `evaluations`. `bound`, `circuit_fast` and `fast_laim`
have no such parameter, because they already follow their papers' procedures.

| Method | Models | Parameters | Near-optimal in | Reconstructed |
|---|---|---|---|---|"""


def promise(method: Algorithm) -> str:
    """What the method's guarantee is about, if one holds at its defaults."""
    if not method.guarantee or method.guarantee.startswith("none"):
        return ""
    if method.guarantee.endswith(NOT_ON_THE_SPREAD):
        return "its own objective"
    return "its sampled worlds" if "sampled worlds" in method.guarantee else "the spread"


def row(method: Algorithm) -> str:
    flags = [promise(method), "yes" if method.reconstructed else ""]
    settings = f"`{as_text(method.defaults)}`" if method.defaults else ""
    cells = [
        f"[`{method.name}`](#{method.name})",
        "all" if set(method.models) == set(Model) else ", ".join(model.name for model in method.models),
        settings,
        *flags,
    ]
    return f"| {' | '.join(cells)} |"


def section(method: Algorithm) -> str:
    facts = {
        "Paper": method.paper,
        "Guarantee": method.guarantee,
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
