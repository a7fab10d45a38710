"""Show users' text without letting it steer a terminal or reorder the text around it."""

import re
from unicodedata import category, east_asian_width

# Control characters, line separators, the marks that override the direction of text, and stray surrogates.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    r"""Spell out what cannot be shown, as Python would. Letters of every script stay as they are.

    >>> print(printable("Zoë\x1b[2J\n"))
    Zoë\x1b[2J\n
    """
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def columns_of(text: str) -> int:
    """The width of ``text`` in Latin letters: a wide character counts twice, and an accent not at all.

    >>> columns_of("ann"), columns_of("東京")
    (3, 4)
    """
    return sum(1 + (east_asian_width(c) in "WF") for c in text if category(c) not in ("Mn", "Me", "Cf"))
