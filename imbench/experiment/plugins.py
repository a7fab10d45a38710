"""Where a method comes from: imbench, an installed package, a Python file or an external program."""

import ast
import inspect
import operator
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import wraps
from hashlib import file_digest
from importlib.metadata import entry_points
from pathlib import Path
from traceback import extract_tb
from types import ModuleType
from typing import Any

from imbench.algorithms.core import Node, Problem, registry
from imbench.algorithms.core.registry import Algorithm
from imbench.diffusion.network import Model
from imbench.errors import ComputationError, ImbenchError, InputError, unknown_name

ENTRY_POINTS = "imbench.algorithms"


def names() -> list[str]:
    """The built-in methods and those of installed packages, found without importing them."""
    return sorted({*registry.names(), *entry_points(group=ENTRY_POINTS).names})


def resolve(name: str) -> Algorithm:
    """The built-in method of this name, or else an installed package's."""
    if name in registry.names():
        return registry.lookup(name)
    if name not in names():
        raise unknown_name("algorithm", name, names())
    point = entry_points(group=ENTRY_POINTS)[name]
    with _blaming(f"the method {name!r} ({point.value})"):
        found = point.load()
    return _adopt(name, found)


@dataclass(frozen=True)
class Source:
    """A method's code. ``file`` and ``files`` are absolute, and ``command`` runs in ``folder``."""

    name: str
    folder: Path = Path()
    file: Path | None = None
    function: str | None = None
    command: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()

    @property
    def built_in(self) -> bool:
        return not (self.file or self.command) and self.name in registry.names()

    def load(self) -> Algorithm:
        """Import a Python method. A file's folder stays on ``sys.path``, for imports inside the method."""
        if self.file is None:
            return resolve(self.name)
        if not self.file.is_file():
            raise InputError(f"{self.file}: no such file")
        module = sys.modules["imbench_method"] = ModuleType("imbench_method")
        module.__file__ = str(self.file)
        sys.path.insert(0, str(self.file.parent))
        with _blaming(str(self.file)):
            # Compiled afresh: a cached .pyc misses an edit of the same length within the same second.
            exec(compile(self.file.read_bytes(), self.file, "exec"), vars(module))
        defined = {name: v for name, v in vars(module).items() if callable(v) or isinstance(v, Algorithm)}
        if (wanted := self.function or self.name) not in defined:
            raise InputError(f"{self.file}: {unknown_name('function', wanted, defined)}")
        return _adopt(self.name, defined[wanted])

    def peek(self) -> Algorithm:
        """``load``, but leave this process's imports as they were."""
        path, modules, caching = sys.path[:], set(sys.modules), sys.dont_write_bytecode
        sys.dont_write_bytecode = True
        try:
            return self.load()
        finally:
            sys.path[:], sys.dont_write_bytecode = path, caching
            own = set(self.own_files())
            for name in sys.modules.keys() - modules:
                if Path(getattr(sys.modules[name], "__file__", None) or "") in own:
                    del sys.modules[name]

    def own_files(self) -> list[Path]:
        """The user's files that the method is made of, which travel with it to other machines."""
        named = [self.folder / argument for argument in self.command if not Path(argument).is_absolute()]
        found = [path for path in named if _is_file(path)]
        for path in [*filter(None, [self.file]), *found, *self.files]:
            found += _with_imports(path) if path.suffix == ".py" else files_in(path)
        return sorted(set(found))

    def identity(self) -> list[object]:
        """Values that change when the method's code does."""
        if self.command:
            program = shutil.which(self.command[0]) if Path(self.command[0]).name == self.command[0] else None
            paths = [Path(path) for path in (program, *self.command) if path and Path(path).is_absolute()]
            return [self.command, _hashes([*filter(_is_file, paths), *self.own_files()])]
        if self.file:
            return [self.function or self.name, _hashes(self.own_files())]
        code = getattr(inspect.getmodule(resolve(self.name).function), "__file__", None)
        package = None if self.built_in else entry_points(group=ENTRY_POINTS)[self.name].dist
        return [self.name, package and package.version, _hashes([Path(code)] if code else [])]


def files_in(path: Path) -> list[Path]:
    """The file itself, or all those under a folder."""
    found = path.rglob("*") if path.is_dir() else [path]
    return sorted(file for file in found if file.is_file() and "__pycache__" not in file.parts)


def describe_exception(error: BaseException) -> str:
    """One line on a failure. It points into the user's code if that was on the way."""
    if isinstance(error, ImbenchError):
        return str(error)
    frames = [frame for frame in extract_tb(error.__traceback__) if not frame.filename.startswith("<")]
    libraries = (str(Path(__file__).parents[1]), sys.prefix, sys.base_prefix)
    frames = [frame for frame in frames if not frame.filename.startswith(libraries)] or frames
    known = frames and not isinstance(error, SyntaxError)
    where = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if known else ""
    return f"{type(error).__name__}: {error}{where}"


@contextmanager
def _blaming(what: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {what}: {describe_exception(error)}") from None


def _adopt(name: str, found: Any) -> Algorithm:
    """Take a plain function, or one declared with ``@algorithm``, and let it name nodes by label too."""
    method = found if isinstance(found, Algorithm) else Algorithm(name, found, tuple(Model))
    try:
        inspect.signature(method.function).bind("problem")
    except TypeError:
        raise InputError(
            f"{name} must be a function of the problem and of parameters with defaults, "
            f"as in 'def {name}(problem, alpha=0.5)'"
        ) from None

    @wraps(method.function)
    def checked(problem: Problem, **params: Any) -> Iterator[Node]:
        seeds: Iterable[Any] = method.function(problem, **params)
        if not isinstance(seeds, Iterable) or isinstance(seeds, str | set | frozenset):
            raise ComputationError(f"{name} must yield its seeds or return them in order, not {seeds!r:.60}")
        for seed in seeds:
            if not isinstance(seed, str) and not hasattr(seed, "__index__"):
                raise ComputationError(
                    f"{name} gave {seed!r:.60}, which is neither a node number nor a label"
                )
            yield int(problem.graph.nodes_of([seed])[0]) if isinstance(seed, str) else operator.index(seed)

    return replace(method, name=name, function=checked)


def _with_imports(script: Path) -> list[Path]:
    """A Python file, and the modules and packages beside it that it imports, directly or not."""
    found = files_in(script)
    for file in found:
        for name in _imported_names(file) - {"imbench"}:
            beside = [*script.parent.glob(f"{name}.py"), *script.parent.glob(f"{name}.*so")]
            found += [path for path in (*beside, *(script.parent / name).rglob("*.py")) if path not in found]
    return found


def _imported_names(file: Path) -> set[str]:
    try:
        nodes = list(ast.walk(ast.parse(file.read_bytes())))
    except (SyntaxError, ValueError):
        return set()
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module]
    return {module.partition(".")[0] for module in modules}


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # an argument too long to be a file's name
        return False


def _hashes(paths: Iterable[Path]) -> list[str]:
    hashes = []
    for path in paths:
        with path.open("rb") as file:
            hashes.append(file_digest(file, "sha256").hexdigest())
    return sorted(hashes)
