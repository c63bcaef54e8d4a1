"""The codes by which AIS gives a ship's type."""

import re
from collections.abc import Iterable

from srp_tui.core.spelling import words
from srp_tui.regimes.ship_kinds import ShipKind

_CODE = re.compile(r"([1-9][0-9])(?:[.,]0+)?")
_OF_AIS = re.compile(r"mmsi|\bais(\b|type|ship|vessel)")
_KINDS = {
    30: ShipKind.FISHING,
    **dict.fromkeys((31, 32, 52), ShipKind.TUG),
    33: ShipKind.DREDGER | ShipKind.OTHER_SERVICE,
    **dict.fromkeys((34, 35, 50, 51, 53, 54, 55, 58), ShipKind.OTHER_SERVICE),
    37: ShipKind.YACHT,
    **dict.fromkeys(range(60, 70), ShipKind.PASSENGER),
    **dict.fromkeys(range(80, 90), ShipKind.TANKER),
}
"""The others could be many kinds: 36 is any ship under sail, the 40s any fast craft, the 70s any cargo."""


def comes_from_ais(headers: Iterable[str]) -> bool:
    """Other systems number their types too, and in some of them 60 is a cargo ship."""
    return any(_OF_AIS.search(words(header)) for header in headers)


def ais_code(text: str) -> int | None:
    code = _CODE.fullmatch(text.strip())
    return int(code[1]) if code else None


def ais_kinds(code: int) -> ShipKind | None:
    """What a ship with this code could be; None if the code says too little."""
    return _KINDS.get(code)
