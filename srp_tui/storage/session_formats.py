"""What each format of the session file can hold. A released format's shape never changes.

A session is saved in the oldest format that holds it, so that older releases open all that they can.
"""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from srp_tui.core.fleet_source import FLEET_OPTIONS
from srp_tui.storage.fleet_table import fleet_format

_Shape = tuple[type, ...] | frozenset[str] | Mapping[str, "_Shape"] | list["_Shape"]
"""The types that a value may have; or its words; or the shapes under its keys; or that of its elements."""

_ANY_KEY = "*"
_ONE = (str, int, Decimal, date)
_LIST = (list,)
_ONE_OR_LIST = _ONE + _LIST


def _each(shape: _Shape, keys: str) -> dict[str, _Shape]:
    return dict.fromkeys(keys.split(), shape)


_BY_NAME = {_ANY_KEY: _ONE}
_PAIR = _each(_ONE, "from to")
_CRITERION = {
    **_each(_ONE, "code name kind direction unit point_of_view axis"),
    "levels": _LIST,
    "descriptions": _BY_NAME,
}

_TABLE_1: dict[str, _Shape] = {
    **_each(_ONE, "draft note"),
    "order": _LIST,
    "cards": [{**_PAIR, "count": _ONE_OR_LIST}],
    "skipped": [_PAIR],
}
_FORMAT_1: dict[str, _Shape] = {
    **_each(_ONE, "format title analyst expert date"),
    "criteria": [_CRITERION],
    "fleet": (dict,),  # Each of its options declares its own format.
    "robustness": _each(_LIST, "z lambda_23") | _each(_ONE, "z_step lambda_step"),
    "notes": _each(_ONE, "setup trade_off tests results"),
    "scales": {_ANY_KEY: {**_TABLE_1, "references": _LIST}},
    "weights": {**_TABLE_1, "z": _ONE, "indifference": _each(_ONE, "criterion level")},
    "answers": [{"first": _BY_NAME, "second": _BY_NAME, "prefers": _ONE}],
    "categories": _each(_ONE, "lambda_23 lambda_12 note") | _each({_ANY_KEY: _LIST}, "low_risk high_risk"),
}

_TABLE_2 = {**_TABLE_1, "checked": _ONE}
_RULES_2 = {_ANY_KEY: (list, dict)}
_STEPS_2 = "setup order cards check trade_off pairs tests rules cutoffs results"
_ANSWERS_2: dict[str, _Shape] = {
    "notes": _each(_ONE, "setup trade_off pairs tests rules results"),
    "scales": {_ANY_KEY: {**_TABLE_2, "references": _LIST}},
    "weights": {
        **_TABLE_2,
        "z": _ONE_OR_LIST,
        "indifference": {**_each(_ONE, "criterion further_down"), "level": _ONE_OR_LIST},
        "interactions": [{"criteria": _LIST, "count": _ONE_OR_LIST}],
    },
    "answers": _FORMAT_1["answers"],
    "categories": {
        **_each(_ONE, "lambda_23 lambda_12 note confirmed"),
        **_each(_RULES_2, "low_risk high_risk"),
        "high_risk_all": [_RULES_2],
        "answers": [{"ship": _BY_NAME, "high_risk": _ONE}],
    },
    "outranking": {
        **_each(_ONE, "majority note"),
        **_each(_BY_NAME, "boundary_23 boundary_12"),
        "thresholds": {_ANY_KEY: _each(_ONE, "q p v tolerated veto")},
        "confirmed": _LIST,
        "weights": {**_TABLE_2, "z": _ONE},
    },
}
_FORMAT_2: dict[str, _Shape] = {
    **_FORMAT_1,
    **_ANSWERS_2,
    "panel": {
        "members": {_ANY_KEY: _ANSWERS_2},
        "no_pairs": _ONE,
        "dissents": [{**_each(_ONE, "member table reasons"), "step": frozenset(_STEPS_2.split())}],
    },
}

_FORMATS = {1: _FORMAT_1, 2: _FORMAT_2}
NEWEST_FORMAT = max(*_FORMATS, fleet_format(FLEET_OPTIONS))


def oldest_format(document: Mapping[str, Any]) -> int | None:
    """For a document as TOML would give it. None if it has a key that no format declares."""
    for number, shape in _FORMATS.items():
        if _fits(document, shape):
            return max(number, fleet_format(document.get("fleet", ())))
    return None


def _fits(value: object, shape: _Shape | None) -> bool:
    if shape is None:
        return False
    if isinstance(shape, tuple):
        return isinstance(value, shape)
    if isinstance(shape, frozenset):
        return value in shape
    if isinstance(shape, list):
        return isinstance(value, list) and all(_fits(each, shape[0]) for each in value)
    if not isinstance(value, Mapping):
        return False
    return all(_fits(each, shape.get(key, shape.get(_ANY_KEY))) for key, each in value.items())
