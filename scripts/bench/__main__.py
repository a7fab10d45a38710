"""Measure every speed target beside its peer, and print a Markdown table."""

import platform
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from imbench.parallel import available_threads
from scripts.bench.harness import Bench, Row, Trial, cost_of, spread_of

TOPICS = [
    "regimes",
    "components",
    "cascades",
    "reverse",
    "simulation",
    "paths",
    "laim",
    "linear",
    "rankings",
    "epidemics",
    "campaigns",
    "reading",
    "startup",
    "release",
    "scale",
]
GRAPHS = ["nethept", "netphy", "epinions", "dblp"]
PEERS = ["pacim", "subsim", "imm", "pmc", "pmia"]
COLUMNS = [
    "Work",
    "Graph",
    "Peer",
    "Ours",
    "Peer's",
    "Ratio",
    "Range",
    "Rounds",
    "Target",
    "Met",
    "Spreads",
    "Note",
]


def cells(row: Row) -> list[str]:
    def number(value: float) -> str:
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"

    def cost(trials: Sequence[Trial]) -> str:
        return f"{number(cost_of(trials))} {row.unit}"

    spreads = " / ".join(f"{spread:,.1f}" for spread in map(spread_of, (row.ours, row.theirs)) if spread)
    ratios = [
        number(row.ratio),
        "–".join(map(number, row.range)) if len(row.ours) > 1 else "",
        str(len(row.ours)),
    ]
    verdict = ["", ""] if row.target is None else [number(row.target), "yes" if row.met else "**no**"]
    return [
        row.work,
        row.graph,
        row.peer,
        cost(row.ours),
        cost(row.theirs),
        *ratios,
        *verdict,
        spreads,
        row.note,
    ]


def parse_peers(context: click.Context, _: click.Parameter, given: tuple[str, ...]) -> dict[str, Path]:
    program = click.Path(exists=True, dir_okay=False, executable=True, resolve_path=True, path_type=Path)
    pairs = (text.partition("=") for text in given)
    return {click.Choice(PEERS)(name): Path(str(program(path, ctx=context))) for name, _, path in pairs}


@click.command(help=__doc__)
@click.argument("topics", nargs=-1, type=click.Choice(TOPICS))
@click.option("--graph", "graphs", multiple=True, default=GRAPHS, show_default=True, help="A graph to use.")
@click.option(
    "--peer",
    "binaries",
    multiple=True,
    metavar="NAME=PATH",
    callback=parse_peers,
    help=f"The binary of a C++ peer: {', '.join(PEERS)}.",
)
@click.option(
    "--rounds", default=7, type=click.IntRange(1), show_default=True, help="The most trials of each side."
)
@click.option("--small", is_flag=True, help="Stop at a tenth of Orkut's size.")
@click.option(
    "--keep",
    "kept",
    default=Path("build", "bench"),
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    show_default=True,
    help="A folder for the compiled release and the generated graphs (4 GB).",
)
def main(
    topics: tuple[str, ...],
    graphs: tuple[str, ...],
    binaries: dict[str, Path],
    rounds: int,
    small: bool,
    kept: Path,
) -> None:
    kept.mkdir(parents=True, exist_ok=True)
    click.echo(f"{platform.platform()}, {available_threads()} cores, Python {platform.python_version()}\n")
    click.echo(f"| {' | '.join(COLUMNS)} |\n|{'---|' * len(COLUMNS)}")
    met: list[bool] = []
    with TemporaryDirectory() as scratch:
        bench = Bench(
            graphs,
            binaries,
            Path(scratch),
            rounds,
            kept=kept,
            orkut_divisors=(100, 10, 1)[: 2 if small else 3],
        )
        for topic in topics or TOPICS:
            for row in import_module(f"scripts.bench.{topic}").rows(bench):
                click.echo(f"| {' | '.join(cells(row))} |")
                met += [] if row.target is None else [row.met]
    click.echo(f"\n{sum(met)} of {len(met)} targets met.")
    for reason in sorted(bench.skipped):
        click.echo(f"Rows were skipped: {reason}.")


if __name__ == "__main__":
    main()
