"""Checking what a program passes in. A wrong argument is an `SrpError` that says what is wanted."""

import json
import os
import reprlib
from collections.abc import Mapping
from datetime import date
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral, Real
from typing import TypeVar

from srp_tui.core.errors import Place, SrpError
from srp_tui.core.messages import Mention
from srp_tui.core.numbers import exact, number_text, parse_date

T = TypeVar("T")


def as_argument(mention: Mention) -> str:
    """Such as `sheet`, `allow_unknown=True` or `columns={"age": "HEADER"}`."""
    name = mention.setting.name
    if mention.value is None:
        return name
    if isinstance(mention.value, bool):
        return f"{name}={mention.value}"
    return f"{name}={json.dumps(mention.value, ensure_ascii=False)}"


def _wrong(name: str, value: object, wanted: str) -> SrpError:
    found = f"a {type(value).__name__}"
    if value is None or isinstance(value, str | int | float):
        found = reprlib.repr(value)
    return SrpError(f"found {found}.", f"Give {wanted}.", place=name)


def require(name: str, value: object, kind: type, wanted: str) -> None:
    if not isinstance(value, kind):
        raise _wrong(name, value, wanted)


def path(name: str, value: object, wanted: str = "a file's path") -> str:
    found = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(found, str) or "\0" in found:
        raise _wrong(name, value, wanted)
    return found


def text(name: str, value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise _wrong(name, value, "text")


def flag(name: str, value: object) -> bool:
    """Text is refused, since "no" would count as true."""
    is_scalar = isinstance(value, int) or getattr(value, "ndim", None) == 0
    if value is None or is_scalar:
        return bool(value)
    raise _wrong(name, value, "True or False")


def number(name: str, value: object) -> Fraction | None:
    if value is None or isinstance(value, Fraction):
        return value
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise _wrong(name, value, "a number")
    try:
        if isinstance(value, int):
            return exact(value)
        return exact(Decimal(str(value)))
    except InvalidOperation:
        raise _wrong(name, value, "a number") from None
    except SrpError as error:
        raise Place("", name).blamed_for(error) from None


def whole_number(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise _wrong(name, value, "a whole number")
    return int(value)


def count(name: str, value: object) -> int:
    found = whole_number(name, value)
    if found < 0:
        raise _wrong(name, value, "a whole number from 0")
    return found


def named(name: str, value: object, kind: type[T], wanted: str) -> list[tuple[str, T]]:
    """The items of a mapping from text to one kind of thing."""
    if value is None:
        return []
    if not isinstance(value, Mapping):
        raise _wrong(name, value, wanted)
    for key, item in value.items():
        require(name, key, str, wanted)
        require(name, item, kind, wanted)
    return list(value.items())


def day(name: str, value: object) -> date | None:
    if value is None:
        return None
    wanted = 'a date, or text such as "2026-07-01"'
    if not isinstance(value, date | str):
        raise _wrong(name, value, wanted)
    try:
        if isinstance(value, date):
            # A datetime's text starts with its day, and pandas' missing date has no such text.
            return parse_date(value.isoformat()[:10])
        return parse_date(value.partition("T")[0])
    except SrpError:
        raise _wrong(name, value, wanted) from None


def pairs(name: str, value: object, example: str) -> dict[str, str]:
    """A mapping from text to text or numbers."""
    wanted = f"a mapping such as {example}"
    if not isinstance(value, Mapping):
        raise _wrong(name, value, wanted)
    found = {}
    for key, item in value.items():
        if not isinstance(key, str):
            raise _wrong(name, key, wanted)
        if isinstance(item, Fraction):
            found[key] = number_text(item)
        elif isinstance(item, str | Real | Decimal):
            found[key] = str(item)
        else:
            raise _wrong(name, item, wanted)
    return found
