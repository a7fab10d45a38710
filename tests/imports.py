"""Which modules of a package import which, read from the source without running it."""

import ast
import re

CYTHON_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+[\w.]+[ \t]+)?c?import[ \t]+(?:\([^)]*\)|.+)", re.MULTILINE)


def import_graph(package):
    """For each module under the folder ``package``, the others that it imports anywhere in its text.

    That includes imports inside functions and under ``TYPE_CHECKING``, and Cython's cimports.
    """
    sources = {}
    for path in sorted(package.rglob("*.p*")):
        if path.suffix in (".py", ".pyx", ".pxd"):
            parts = path.relative_to(package.parent).with_suffix("").parts
            sources.setdefault(".".join(parts).removesuffix(".__init__"), []).append(path)
    return {
        module: {
            name if name in sources else name.rpartition(".")[0]
            for path in paths
            for name in _imported(path, path.relative_to(package.parent).parts[:-1])
        }
        & (sources.keys() - {module})
        for module, paths in sources.items()
    }


def _imported(path, folder):
    text = path.read_text("utf-8")
    if path.suffix != ".py":
        code = re.sub(r'(?s)""".*?"""', "", text)
        text = "\n".join(line.strip().replace("cimport", "import") for line in CYTHON_IMPORT.findall(code))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = folder[: len(folder) + 1 - node.level] if node.level else ()
            yield from (".".join(filter(None, [*start, node.module, alias.name])) for alias in node.names)
