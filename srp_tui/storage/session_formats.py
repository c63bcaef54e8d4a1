"""What each format of the session file can hold. A released format's shape never changes.

A session is saved in the oldest format that holds it, so that older releases open all that they can.
"""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

_Shape = tuple[type, ...] | frozenset[str] | Mapping[str, "_Shape"] | list["_Shape"]
"""The types that a value may have; or its words; or the shapes under its keys; or that of its elements."""

_ANY_KEY = "*"
ONE = (str, int, Decimal, date)
_LIST = (list,)
_ONE_OR_LIST = ONE + _LIST


def _each(shape: _Shape, keys: str) -> dict[str, _Shape]:
    return dict.fromkeys(keys.split(), shape)


BY_NAME = {_ANY_KEY: ONE}
_PAIR = _each(ONE, "from to")
_CRITERION = {
    **_each(ONE, "code name kind direction unit point_of_view axis"),
    "levels": _LIST,
    "descriptions": BY_NAME,
}

_TABLE_1: dict[str, _Shape] = {
    **_each(ONE, "draft note"),
    "order": _LIST,
    "cards": [{**_PAIR, "count": _ONE_OR_LIST}],
    "skipped": [_PAIR],
}
_FORMAT_1: dict[str, _Shape] = {
    **_each(ONE, "format title analyst expert date"),
    "criteria": [_CRITERION],
    "fleet": (dict,),  # Each of its options declares its own format.
    "robustness": _each(_LIST, "z lambda_23") | _each(ONE, "z_step lambda_step"),
    "notes": _each(ONE, "setup trade_off tests results"),
    "scales": {_ANY_KEY: {**_TABLE_1, "references": _LIST}},
    "weights": {**_TABLE_1, "z": ONE, "indifference": _each(ONE, "criterion level")},
    "answers": [{"first": BY_NAME, "second": BY_NAME, "prefers": ONE}],
    "categories": _each(ONE, "lambda_23 lambda_12 note") | _each({_ANY_KEY: _LIST}, "low_risk high_risk"),
}

_TABLE_2 = {**_TABLE_1, "checked": ONE}
_RULES_2 = {_ANY_KEY: (list, dict)}
_WEIGHTS_2: dict[str, _Shape] = {
    **_TABLE_2,
    "z": _ONE_OR_LIST,
    "indifference": {**_each(ONE, "criterion further_down"), "level": _ONE_OR_LIST},
    "interactions": [{"criteria": _LIST, "count": _ONE_OR_LIST}],
}
STEPS_2 = ("setup", "order", "cards", "check", "trade_off", "pairs", "tests", "rules", "cutoffs", "results")
ANSWERS_2: dict[str, _Shape] = {
    "scales": {_ANY_KEY: {**_TABLE_2, "references": _LIST}},
    "weights": _WEIGHTS_2,
    "answers": _FORMAT_1["answers"],
    "categories": {
        **_each(ONE, "lambda_23 lambda_12 note confirmed"),
        **_each(_RULES_2, "low_risk high_risk"),
        "high_risk_all": [_RULES_2],
        "answers": [{"ship": BY_NAME, "high_risk": ONE}],
    },
    "outranking": {
        **_each(ONE, "majority note"),
        **_each(BY_NAME, "boundary_23 boundary_12"),
        "thresholds": {_ANY_KEY: _each(ONE, "q p v tolerated veto")},
        "confirmed": _LIST,
        "weights": {**_TABLE_2, "z": ONE},
    },
}

ANSWERS_3: dict[str, _Shape] = {
    **ANSWERS_2,
    "weights": {**_WEIGHTS_2, "second_indifference": {"criterion": ONE, "level": _ONE_OR_LIST}, "use": ONE},
    "objections": [{**_each(ONE, "name should_be"), "ship": BY_NAME}],
}


def file_shape(answers: Mapping[str, _Shape], steps: Sequence[str]) -> _Shape:
    """Of format 2 or a later one. A member has the same answers, and notes and dissents name the steps."""
    noted = [step for step in steps if step not in ("order", "cards", "check", "cutoffs")]
    own = {**answers, "notes": dict.fromkeys(noted, ONE)}
    dissent: dict[str, _Shape] = {**_each(ONE, "member table reasons"), "step": frozenset(steps)}
    panel: dict[str, _Shape] = {"members": {_ANY_KEY: own}, "no_pairs": ONE, "dissents": [dissent]}
    return {**_FORMAT_1, **own, "panel": panel}


RELEASED_FORMATS = {1: _FORMAT_1, 2: file_shape(ANSWERS_2, STEPS_2)}


def fits(value: object, shape: _Shape | None) -> bool:
    if shape is None:
        return False
    if isinstance(shape, tuple):
        return isinstance(value, shape)
    if isinstance(shape, frozenset):
        return value in shape
    if isinstance(shape, list):
        return isinstance(value, list) and all(fits(each, shape[0]) for each in value)
    if not isinstance(value, Mapping):
        return False
    return all(fits(each, shape.get(key, shape.get(_ANY_KEY))) for key, each in value.items())
