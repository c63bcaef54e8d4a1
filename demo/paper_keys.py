"""The keys that enter the paper's judgments into an empty session, screen by screen."""

NAMED_KEYS = {
    "enter",
    "escape",
    "up",
    "down",
    "left",
    "right",
    "home",
    "end",
    "tab",
    "backspace",
    "pageup",
    "pagedown",
}


def keys_of(script: str) -> list[str]:
    """Words are typed letter by letter, unless they name a key."""
    words = (
        [word] if word in NAMED_KEYS or word.startswith("ctrl+") else [" "] if word == "space" else word
        for word in script.split()
    )
    return [key for word in words for key in word]


def _ranking() -> str:
    """From the proposed order, pick up each dummy ship in turn and carry it to its place."""
    cards = ["ACCI", "AGES", "DEFC", "DETN", "COPF", "FLPF", "ROPF"]
    keys = ""
    for place, code in enumerate(["AGES", "COPF", "ROPF", "ACCI", "FLPF", "DETN", "DEFC"]):
        at = cards.index(code)
        cards.insert(place, cards.pop(at))
        keys += " home" + " down" * at + " space" + " up" * (at - place) + " space"
    return keys


SCREENS = {
    "setup": "The space paper's space workshop enter enter enter enter",
    "order": "enter enter",
    "cards": "enter 0 enter 2 enter 3 enter 3 enter 4",
    "check": "enter",
    "deficiencies": "enter enter 2 enter 4 enter",
    "detentions": "enter enter 3 enter 4 enter",
    "company": "enter enter 2 enter 4 enter",
    "flag": "enter enter 2 enter 4 enter 6 enter",
    "organisation": "enter enter 3 enter 3 enter",
    "ranking": "enter" + _ranking(),
    "weights": "enter 19 enter 17 enter 14 enter 11 enter 7 enter 4",
    "trade-off": "enter enter" + " down" * 15,
    "z": "enter",
    "cutoffs": "enter n 40",
    "results": "enter",
}
"""Each entry's keys lead to the screen that it names."""
