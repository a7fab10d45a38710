"""Check the parameters of a method or a model against the annotations of its function."""

import inspect
import sys
from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Annotated, Any, get_type_hints

from annotated_types import Ge, Gt, Le, Lt

from imbench.errors import InputError, unknown_name

Count = Annotated[int, Ge(1), Lt(2**31)]
Fraction = Annotated[float, Ge(0), Le(1)]
OpenFraction = Annotated[float, Gt(0), Lt(1)]


def public_name(argument: str) -> str:
    """``lambda_`` is ``lambda`` to users."""
    return argument.removesuffix("_")


def signature(function: Callable[..., Any]) -> inspect.Signature:
    """The signature of ``function``, whose annotations may name what only a type checker imports."""
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def arguments(function: Callable[..., Any], required_too: bool = False) -> dict[str, inspect.Parameter]:
    """The arguments of ``function`` that have defaults, or else all, by their public names."""
    found = signature(function).parameters.values()
    return {public_name(each.name): each for each in found if required_too or each.default is not each.empty}


def check_parameters(
    owner: str, function: Callable[..., Any], given: Mapping[str, Any], required_too: bool = False
) -> dict[str, Any]:
    """Return ``given`` under its public names, converted to the annotated types."""
    known, checked = arguments(function, required_too), {}
    for key, value in given.items():
        if (name := public_name(key)) not in known:
            raise unknown_name(f"parameter of {owner}", key, known)
        checked[name] = _convert(value, _hint(function, known[name]), f"{owner}: {name} = {value!r}")
    return checked


def _hint(function: Callable[..., Any], argument: inspect.Parameter) -> Any:
    """One argument's type. If its annotation cannot be evaluated, any value is taken, as Python would."""
    if argument.annotation is argument.empty:
        return Any
    inner = inspect.unwrap(function)
    names = getattr(inner, "__globals__", None) or getattr(inspect.getmodule(inner), "__dict__", {})
    alone = SimpleNamespace(__annotations__={argument.name: argument.annotation})
    try:
        return get_type_hints(alone, names, include_extras=True)[argument.name]
    except (NameError, AttributeError, SyntaxError, TypeError):
        return Any


def _convert(value: Any, hint: Any, where: str) -> Any:
    # Imported here so that a call with no parameters starts faster.
    from pydantic import ConfigDict, TypeAdapter, ValidationError

    settings = ConfigDict(allow_inf_nan=False, arbitrary_types_allowed=True)
    try:
        return TypeAdapter(hint, config=settings).validate_python(value, strict=isinstance(value, bool))
    except ValidationError as error:
        reason = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise InputError(f"{where}: {reason[0].lower()}{reason[1:]}") from None
