"""The keys that enter the paper's judgments into an empty session, screen by screen."""

NAMED_KEYS = {
    "enter", "escape", "up", "down", "left", "right", "home", "end",
    "tab", "backspace", "delete", "pageup", "pagedown", "f1",
}  # fmt: skip


def keys_of(script: str) -> list[str]:
    """Words are typed letter by letter, unless they name a key."""
    keys = []
    for word in script.split():
        if word in NAMED_KEYS or word.startswith("ctrl+"):
            keys.append(word)
        elif word == "space":
            keys.append(" ")
        else:
            keys += word
    return keys


TITLE = "The space paper's space workshop"

SCREENS = {
    "setup": "enter enter enter enter",
    "order": "enter enter",
    "cards": "enter 4 enter 3 enter 3 enter 2 enter 0",
    "check": "enter",
    "deficiencies": "enter enter 4 enter 2 enter",
    "detentions": "enter enter 4 enter 3 enter",
    "company": "enter enter 4 enter 2 enter",
    "flag": "enter enter 6 enter 4 enter 2 enter",
    "organisation": "enter enter 3 enter 3 enter",
    "ranking": "enter 4 1 7 6 2 5",
    "weights": "enter 4 enter 2 enter 3 enter 2 enter 2 enter 1",
    "weights-check": "enter",
    "trade-off": "enter 15 enter",
    "tests": "enter",
    "rules": "s",
    "cutoffs": "enter 40 enter",
    "results": "enter",
}
"""After the title. Each entry's keys lead to the screen that it names."""


def keys_up_to(screen: str) -> str:
    names = list(SCREENS)
    return " ".join([TITLE, *(SCREENS[name] for name in names[: names.index(screen) + 1])])
