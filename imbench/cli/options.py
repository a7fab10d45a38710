"""The flags that several commands share."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from imbench.graph import Graph

Command = Callable[..., None]

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
threads = click.option("--threads", type=click.IntRange(1, 4096), metavar="N", help="[default: every core]")


class FormatOption(click.Option):
    """A flag whose help lists the registered formats. They are looked for only when the help is shown."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        from imbench.graph.files.formats import format_names

        self.help = f"The file's format, where the guess is wrong: {', '.join(format_names())}."
        return super().get_help_record(ctx)


READING: dict[str, tuple[str, dict[str, Any]]] = {
    "directed": ("--directed/--undirected", {"help": "Override the catalog and the file's header."}),
    "reverse": ("--reverse", {"is_flag": True, "default": False, "help": "Turn every arc around."}),
    "format": ("--format", {"cls": FormatOption}),
    "member": ("--member", {"help": "The file in an archive or a folder, the sheet, or the array."}),
    "encoding": ("--encoding", {"help": "The text encoding, such as cp1252."}),
    "delimiter": ("--delimiter", {"help": "What separates the columns."}),
    "header": ("--header/--no-header", {"help": "Whether the first row is a header."}),
    "skip": ("--skip", {"type": click.IntRange(0), "metavar": "N", "help": "Skip the first N lines."}),
    "comments": ("--comments", {"help": "The characters that start a comment line."}),
    "source": ("--source", {"metavar": "COLUMN", "help": "The source column, by name or number from 1."}),
    "target": ("--target", {"metavar": "COLUMN", "help": "The target column."}),
    "value": (
        "--value",
        {"metavar": "COLUMN", "help": "The column or attribute of probabilities or weights."},
    ),
    "labels": (
        "--labels",
        {"type": click.Choice(["id", "name"]), "help": "For nodes that have both."},
    ),
}


def graph_argument(command: Command) -> Command:
    """Add GRAPH and the flags for reading it. The command gets ``load``, to call after its own checks."""

    @wraps(command)
    def with_loader(graph: str, **given: Any) -> None:
        options = {name: given.pop(name) for name in READING}

        def load() -> "Graph":
            from imbench.graph import loading, notes

            notes.forget_printed()
            return loading.load(graph, **options)

        command(load=load, **given)

    own = vars(with_loader).pop("__click_params__", [])
    for name, (flag, settings) in reversed(READING.items()):
        click.option(flag, name, **{"default": None} | settings)(with_loader)
    vars(with_loader)["__click_params__"] += own
    return click.argument("graph")(with_loader)


def model_options(command: Command) -> Command:
    """Add the flags that ``select`` and ``spread`` share."""
    fraction = click.FloatRange(0, 1, min_open=True, max_open=True)
    for option in reversed(
        [
            click.option(
                "--set",
                "params",
                multiple=True,
                metavar="NAME=VALUE",
                callback=_settings,
                help="Set a parameter, as in d=0.9, targets=A,B,C or targets=file:PATH.",
            ),
            click.option("--probability", default="wc", help="wc, uniform:P, trivalency, file or weights."),
            click.option(
                "--diffusion",
                default="ic",
                help="ic, lt or sd; spread also takes linear, bound and stochastic.",
            ),
            click.option(
                "--certify", is_flag=True, help="Bound the spread over the best possible from below."
            ),
            click.option(
                "--confidence", default=0.99, type=fraction, help="The chance that this bound holds."
            ),
            click.option("--rng-seed", default=0, help="The same value gives the same result."),
            threads,
            as_json,
        ]
    ):
        command = option(command)
    return command


def _settings(context: click.Context, _: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    flags = {parameter.name for parameter in context.command.params} - set(READING) | {"graph"}
    settings = {}
    for text in given:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise click.BadParameter(f"expected NAME=VALUE, not {text!r}")
        if name in flags:
            raise click.BadParameter(f"{name} is not a parameter; see --help for its own flag")
        settings[name] = value
    return settings
