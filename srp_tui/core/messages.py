"""Text that names a setting, so that each front end can word it as its own user would give it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Self

from attrs import frozen

SettingValue = bool | str | Mapping[str, str] | None


@frozen(kw_only=True)
class Setting:
    """Something that a user can choose: by a flag, by an argument or in a field of the app."""

    name: str = ""
    """As the API and the files have it."""
    other_flag: str = ""
    """Where the flag is not the name. It has no dashes before it."""
    label: str = ""
    dialog: str = ""
    """The title of the app's dialog that has the field."""
    keys: str = ""
    """Those that lead to the field from there."""

    @property
    def flag(self) -> str:
        return "--" + (self.other_flag or self.name.replace("_", "-"))

    def named(self, value: SettingValue = None, quote: Callable[[str], str] = str) -> "Message":
        """The setting as part of a sentence. `quote` guards a value on the command line."""
        return Message(Mention(self, value, quote))


@frozen
class Mention:
    """A setting in a message, with any value that is advised for it."""

    setting: Setting
    value: SettingValue
    quote: Callable[[str], str]

    @property
    def texts(self) -> list[str]:
        """The value as it is typed: one text, or one for each pair, or none."""
        if isinstance(self.value, Mapping):
            return [f"{left}={right}" for left, right in self.value.items()]
        return [self.value] if isinstance(self.value, str) else []


Wording = Callable[[Mention], str]


def as_flag(mention: Mention) -> str:
    flag = mention.setting.flag
    return " ".join(f"{flag} {mention.quote(text)}" for text in mention.texts) or flag


def as_field(mention: Mention) -> str:
    """Such as `"Sheet" (Fleet: o)`, with the keys that lead there in that dialog of the app."""
    setting = mention.setting
    words = ": ".join(filter(None, [setting.label, ", ".join(mention.texts)]))
    return f'"{words}" ({setting.dialog}: {setting.keys})'


def in_quotes(text: str) -> str:
    return f'"{text}"'


class Message(str):
    """Text with settings in it. Printed as it is, it has their flags; `worded` gives another wording.

    The settings are kept beside the text, which is never searched, so a user's text cannot pass for one.
    Put messages together with `+` or `joined`: an f-string or `str.join` would keep only the flags.
    """

    parts: tuple[str | Mention, ...]

    def __new__(cls, *pieces: str | Mention) -> Self:
        parts: list[str | Mention] = []
        for piece in pieces:
            parts += piece.parts if isinstance(piece, Message) else [piece]
        message = super().__new__(cls, _text(parts, as_flag))
        message.parts = tuple(parts)
        return message

    def __add__(self, other: str) -> str:
        return Message(self, other)

    def __radd__(self, other: str) -> str:
        return Message(other, self)


@frozen
class Way:
    """Settings that get past a refusal. With none, it only says that the other ways do not apply."""

    settings: str = ""
    """A `Message`, of which only the mentions count."""
    condition: str = ""
    """What must be so, such as "the day comes first", where only the user can know."""

    @property
    def mentions(self) -> list[Mention]:
        return [part for part in Message(self.settings).parts if isinstance(part, Mention)]


Fork = tuple[Way, ...]
"""The ways among which a user must choose; or the only one, if it claims nothing that is in doubt."""


def only_way(*settings: str) -> Fork:
    return (Way(joined(" ", settings)),)


def worded(text: str, wording: Wording) -> str:
    return _text(text.parts, wording) if isinstance(text, Message) else text


def joined(separator: str, texts: Iterable[str]) -> str:
    """As `str.join`, but any settings stay settings."""
    pieces = [piece for text in texts for piece in (separator, text)][1:]
    if any(isinstance(piece, Message) for piece in pieces):
        return Message(*pieces)
    return "".join(pieces)


def _text(parts: Iterable[str | Mention], wording: Wording) -> str:
    return "".join(wording(part) if isinstance(part, Mention) else part for part in parts)
