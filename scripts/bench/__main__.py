"""Measure every speed target beside its peer, and print a Markdown table."""

import platform
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from imbench.parallel import available_threads
from scripts.bench.harness import Bench, Row, Trial

TOPICS = [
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
    "scale",
]
GRAPHS = ["nethept", "netphy", "epinions", "dblp"]
PEERS = ["subsim", "imm", "pmc", "pmia"]
COLUMNS = ["Work", "Graph", "Peer", "Ours", "Peer's", "Ratio", "Target", "Met", "Spreads", "Note"]


def cells(row: Row) -> list[str]:
    def cost(trial: Trial) -> str:
        return f"{trial.cost:,.0f} {row.unit}" if trial.cost >= 100 else f"{trial.cost:.3g} {row.unit}"

    spreads = " / ".join(f"{trial.spread:,.0f}" for trial in (row.ours, row.theirs) if trial.spread)
    verdict = [f"{row.ratio:,.2f}", f"{row.target:.3g}", "yes" if row.met else "**no**"]
    return [row.work, row.graph, row.peer, cost(row.ours), cost(row.theirs), *verdict, spreads, row.note]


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
    "--rounds", default=5, type=click.IntRange(1), show_default=True, help="Keep the best of these."
)
def main(topics: tuple[str, ...], graphs: tuple[str, ...], binaries: dict[str, Path], rounds: int) -> None:
    click.echo(f"{platform.platform()}, {available_threads()} cores, Python {platform.python_version()}\n")
    click.echo(f"| {' | '.join(COLUMNS)} |\n|{'---|' * len(COLUMNS)}")
    met = []
    with TemporaryDirectory() as scratch:
        bench = Bench(graphs, binaries, Path(scratch), rounds)
        for topic in topics or TOPICS:
            for row in import_module(f"scripts.bench.{topic}").rows(bench):
                click.echo(f"| {' | '.join(cells(row))} |")
                met.append(row.met)
    click.echo(f"\n{sum(met)} of {len(met)} targets met.")
    for reason in sorted(bench.skipped):
        click.echo(f"Rows were skipped: {reason}.")


if __name__ == "__main__":
    main()
