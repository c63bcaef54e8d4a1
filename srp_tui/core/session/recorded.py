"""Answers in words, for the record."""

from collections.abc import Callable, Hashable, Iterator

from attrs import frozen

from srp_tui.core.cards.table import CardTable, Item, Judgment
from srp_tui.core.wording import cards_text

Label = Callable[[Item], str]
"""Gives an item of a card table in the expert's words."""


@frozen
class RecordedAnswer:
    """Its key and value hold no wording, so that describing a level anew revises nothing."""

    key: Hashable
    """The same for every answer to one question."""
    question: str
    value: object
    words: str
    provisional: bool = False
    """It may be only a stage on the way to the answer, so to replace it is no revision."""

    @property
    def text(self) -> str:
        return f"{self.question}: {self.words}"


def cards_answer(judgment: Judgment, label: Label, title: str = "") -> RecordedAnswer:
    question = f"{label(judgment.better)} → {label(judgment.worse)}"
    if title:
        question = f"{title}: {question}"
    words = cards_text(judgment.low, judgment.high)
    return RecordedAnswer((judgment.worse, judgment.better), question, (judgment.low, judgment.high), words)


def table_answers(table: CardTable, label: Label, title: str, top: str) -> Iterator[RecordedAnswer]:
    """`top` is a word for the highest rank."""
    if not table.draft:
        ranks = (" = ".join(map(label, rank)) for rank in reversed(table.order))
        yield RecordedAnswer("order", f"{title}: the order, {top} first", table.order, ", ".join(ranks))
    for judgment in table.judgments:
        yield cards_answer(judgment, label, title)


def table_losses(old: CardTable, new: CardTable | None, label: Label, title: str) -> Iterator[str]:
    if not old.draft and new is None:
        yield f"{title}: the order"
    if not old.draft and new and new.draft:
        yield f"{title}: the order must be confirmed again"
    for judgment in old.judgments:
        if new is None or judgment not in new.judgments:
            yield cards_answer(judgment, label, title).text
