"""Cards, blank cards and bars."""

from fractions import Fraction

from rich.text import Text

from srp_tui.views.text import ACCENT, QUIET, bar, fitted, plain

_MOST_DRAWN = 20


def card(label: Text, width: int, height: int, style: str = "") -> list[Text]:
    """A card of three lines; of two, as if the next lay over its foot; or just its labelled top edge."""
    if height == 1:
        label = fitted(label, min(label.cell_len, width - 4))
        return [Text.assemble(("╭ ", style), label, (" " + "─" * (width - 4 - label.cell_len) + "╮", style))]
    edge, face = "─" * (width - 2), Text.assemble(("│ ", style), fitted(label, width - 4), (" │", style))
    return [Text(f"╭{edge}╮", style), face, Text(f"╰{edge}╯", style)][:height]


def blank_cards(low: int, high: int, room: int) -> Text:
    """One glyph for each sure card, and a fainter one for each that a range allows."""
    room = max(min(room, _MOST_DRAWN), 1)
    if high > room:
        return Text("▯" * min(low, room - 1) + "…")
    return Text.assemble("▯" * low, ("┊" * (high - low), QUIET)) if high else Text("·", QUIET)


def value_bar(share: Fraction, width: int, band: tuple[Fraction, Fraction] | None = None) -> Text:
    """A solid bar or, with a band, solid as far as is sure and shaded as far as is possible."""
    if band is None or band[0] == band[1]:
        return fitted(Text(bar(share, width), ACCENT), width)
    sure, middle, possible = (round(each * width) for each in (band[0], share, band[1]))
    return fitted(
        Text("█" * sure + "▒" * (middle - sure) + "░" * max(possible - middle, middle == sure), ACCENT), width
    )


def question(words: str) -> Text:
    """What the analyst reads aloud."""
    return plain(words, "bold")


def labelled_rule(label: Text, width: int) -> Text:
    """A line across the screen, with words near its start."""
    rule = Text.assemble(("─ ", QUIET), label, " ")
    rule.truncate(width, overflow="ellipsis")
    return rule.append("─" * (width - rule.cell_len), QUIET)
