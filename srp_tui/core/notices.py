"""Remarks on how the input was read."""

from enum import Enum, auto

from srp_tui.core.messages import Message, joined


class Topic(Enum):
    READING = auto()
    SOURCE = auto()
    """Where facts come from, when there is nothing to doubt about it."""
    COLUMNS = auto()
    """Which column gave each fact. Every run has one."""
    ASSUMPTION = auto()
    """Something stands in for what the files do not say."""
    CONTRADICTION = auto()
    BAD_ROWS = auto()
    SRP_LEFT_OUT = auto()


class Notice(Message):
    """What was found, followed by advice for the person at the keyboard.

    It is that text wherever notices are printed. Code that needs a part reads the field, never the text.
    A notice without advice or a topic of its own may be a plain string.
    """

    finding: str
    advice: str
    topic: Topic
    headline: str
    """The finding in brief, if a result cannot be read without it. It then stands above that result too."""

    def __new__(
        cls, finding: str, advice: str = "", topic: Topic = Topic.READING, headline: str = ""
    ) -> "Notice":
        notice = super().__new__(cls, joined(" ", filter(None, [finding, advice])))
        notice.finding = finding
        notice.advice = advice
        notice.topic = topic
        notice.headline = headline
        return notice

    @property
    def is_doubt(self) -> bool:
        return self.topic not in (Topic.SOURCE, Topic.COLUMNS)

    @classmethod
    def of(cls, notice: str) -> "Notice":
        return notice if isinstance(notice, Notice) else cls(notice)
