"""Placing blank cards between levels, or between the dummy ships, with the values drawn as they change."""

from fractions import Fraction
from typing import ClassVar

from rich.text import Text
from textual.geometry import clamp

from srp_tui.core.cards.table import (
    CardTable,
    Item,
    Pair,
    against_top,
    is_counted_against_top,
    is_settled,
    neighbours,
    next_pair,
)
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.numbers import short
from srp_tui.core.session.progress import Problem, table_problem
from srp_tui.core.session.session import Session, Task
from srp_tui.core.wording import cards_text, count_text, steps_text
from srp_tui.tui.dialogs.conflict import ConflictDialog
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import SideBox
from srp_tui.tui.steps.drafts import RANGE, CountDraftStep, Counts
from srp_tui.tui.widgets.cards import SELECTED, Spacing, beside, blank_cards, bracket, card, stacked
from srp_tui.tui.widgets.charts import curve, has_shape, level_bars, scale_chart, worth_text
from srp_tui.tui.widgets.drawing import Picture, clickable
from srp_tui.tui.widgets.ships import (
    dummy_card,
    dummy_label,
    dummy_letter,
    dummy_ship,
    ship_letter,
    ships_table,
)
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import BAD, QUIET, Blocks, Hanging, blank_lines, plain, question

COUNTING_HELP = """Type a count, or use + and -. It is a draft until Enter, and Escape drops it. If the \
expert hesitates, type a range such as 2-4. s skips a pair that the expert cannot judge, and x clears an \
answer. A pair without an answer is open: it never counts as zero."""

SKIP = button("s", "skip", "Skip", "skip a pair that the expert cannot judge")
CLEAR = button("x,delete", "clear", "Clear", "clear the answer")


class CountingStep(CountDraftStep):
    """Entering a count of blank cards for the selected pair: shared by the cards and the check."""

    SHARED: ClassVar[tuple[str, ...]] = ("worse", "better", "draft")

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.worse = 0
        self.better = 1

    @classmethod
    def obstacle(cls, workshop: Workshop) -> Problem | None:
        problem = table_problem(workshop.session, workshop.step.table)
        if problem and problem.step.task is Task.ORDER:
            return problem
        return None

    @property
    def pair(self) -> Pair:
        return self.worse, self.better

    @property
    def wanted_pair(self) -> Pair | None:
        """The pair that was asked for on the way to this step."""
        ranks = self.table.ranks
        wanted = sorted({ranks[item] for item in self.workshop.items_to_select if item in ranks})
        if len(wanted) != 2:
            return None
        return wanted[0], wanted[1]

    @property
    def table(self) -> CardTable:
        return self.session.tables[self.step.table]

    @property
    def asked_about(self) -> tuple[Item, ...]:
        self.settle()
        return self.table.order[self.worse][0], self.table.order[self.better][0]

    @property
    def preview(self) -> Session:
        counts = self.draft_counts
        if counts is None:
            return self.session

        def with_draft() -> Session:
            return self.session.with_table(self.step.table, self.table.judged(self.pair, *counts))

        return self.workshop.jobs.now("preview", (self.session, self.step, self.pair, counts), with_draft)

    @property
    def shown_table(self) -> CardTable:
        return self.preview.tables[self.step.table]

    @property
    def stated_counts(self) -> Counts | None:
        said = self.table.stated(self.pair)
        return (said.low, said.high) if said else None

    @property
    def starting_count(self) -> int:
        """The least that the other answers allow."""
        if not self.table.consistent:
            return 0
        fewest, _ = self.table.cards(self.pair)
        return fewest

    def select(self, pair: Pair) -> None:
        if pair != self.pair and self.is_attached:
            self.leave_draft()
        self.worse, self.better = pair

    def settle(self) -> None:
        self.better = min(self.better, self.table.top)
        self.worse = min(self.worse, self.better - 1)

    def rank_name(self, rank: int) -> str:
        """A level in quotation marks, or a ship by its letter."""
        if self.step.table != WEIGHTS:
            return f'"{self.session.rank_label(self.step.table, rank)}"'
        return "ship " + " = ".join(ship_letter(self.session, str(code)) for code in self.table.order[rank])

    def draft_remark(self) -> Blocks:
        """What keeps the draft or the table from being read back; nothing if all is well."""
        if remark := super().draft_remark():
            return remark
        if not self.shown_table.consistent:
            words = "Some answers do not add up. Enter shows why, and how to repair it."
            return [Hanging.assemble(("✗ ", f"bold {BAD}"), words)]
        return []

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        name = self.step.table
        if name == WEIGHTS:
            return SideBox("The two ships", self._draw_ships), self.weights_box()
        chart = SideBox("What each level is worth", lambda *room: scale_chart(self.preview, name, *room))
        return chart, self.scales_box()

    def record_draft(self) -> bool:
        """Say whether the way is free to go on. A conflict opens its explanation."""
        if self.draft:
            counts = self.draft_counts
            if counts is None:
                self.refuse_draft()
                return False
            self._record(self.shown_table, f"{cards_text(*counts)} for")
        if not self.table.consistent:
            self.app.open(ConflictDialog(self.workshop, self.step.table), self._repair)
        return self.table.consistent

    def action_skip(self) -> None:
        self._record(self.table.skipping(self.pair), "skipping")

    def action_clear(self) -> None:
        self._record(self.table.cleared(self.pair), "clearing")

    def _record(self, table: CardTable, doing: str) -> None:
        self.drop_draft()
        span = f"{self.rank_name(self.better)} to {self.rank_name(self.worse)}"
        self.workshop.change(self.session.with_table(self.step.table, table), f"{doing} {span}")

    def _repair(self, table: CardTable) -> None:
        self.workshop.change(self.session.with_table(self.step.table, table), "the repair")
        self.app.inform("The repair is applied. u takes it back.")

    def _draw_ships(self, width: int, height: int) -> Blocks:
        codes = [str(self.table.order[rank][0]) for rank in (self.better, self.worse)]
        ships = [dummy_ship(self.session, code) for code in codes]
        return ships_table(self.session.criteria, ships, width, height // 2 + 2)


_BRACKET_WIDTH = 3
_COUNTS_WIDTH = 22
_LEAST_CARD_WIDTH = 26
_AROUND_A_LABEL = 11
"""A card's edges, and its value."""


class CardsStep(CountingStep):
    HELP = f"""Blank cards show how big each gap feels. Two levels with nothing between them are one step \
apart: the smallest difference that the expert would still notice. One blank card makes that two steps, \
two cards three steps, and so on. It helps to find the smallest gap first.

{COUNTING_HELP}

Read the sentence beneath the cards aloud before you press Enter: it is the quickest way to catch a slip. \
With ranges or skipped pairs, a level's value is shown from its least to its most, and the middle is used."""
    BINDINGS = [
        button("enter", "confirm", "Confirm"),
        RANGE,
        SKIP,
        CLEAR,
        key("up", "select_gap(1)", "the gap above"),
        key("down", "select_gap(-1)", "the gap below"),
        key("home,pageup", "select_gap(99)"),
        key("end,pagedown", "select_gap(-99)"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.select(self.wanted_pair or self._next_pair() or self.pairs[-1])

    @property
    def pairs(self) -> tuple[Pair, ...]:
        """The pair asked at each gap, by its worse rank."""
        return neighbours(self.table)

    @property
    def heading(self) -> str:
        if self.pair not in self.pairs:
            return f"{super().heading}, a wider gap"
        return f"{super().heading} {self.table.top - self.worse}/{self.table.top}"

    def question(self) -> Blocks:
        asked = f"How much safer is {self.rank_name(self.better)} than {self.rank_name(self.worse)}?"
        hint = self.hint if self.pair in self.pairs else self._standing_in()
        return [question(asked), Text(hint)]

    @property
    def hint(self) -> str:
        return "Side by side, cards are one step apart. Each blank card adds a step."

    def label(self, rank: int) -> Text:
        return plain(self.session.rank_label(self.step.table, rank))

    def corner(self, rank: int) -> Text:
        return Text(worth_text(self.preview, self.step.table, rank), "bold")

    def chart(self, width: int, spacing: Spacing) -> list[Text]:
        """The column on the right, where there is no box for it."""
        code = self.step.table
        session = self.preview
        lines = [Text() for _ in spacing.lines(0, self.table.top)]
        if not self.shown_table.consistent:
            return []
        if not has_shape(session, code):
            return [Text("Values are", QUIET), Text("not yet known.", QUIET)]
        if session.criterion(code).continuous:
            return curve(session, code, width, min(len(lines), 14))
        for place, bar in enumerate(level_bars(session, code, width)):
            lines[spacing.face(place)] = bar
        return lines

    def board(self, width: int, height: int) -> Picture:
        top = self.table.top
        spacing = Spacing.fitting(top + 1, height, widest_gap=4, strips=self.pairs != neighbours(self.table))
        wanted = max(self.label(rank).cell_len for rank in range(top + 1)) + _AROUND_A_LABEL
        least = width // 2 if self.is_wide else _LEAST_CARD_WIDTH
        card_width = min(max(wanted, least), width - _COUNTS_WIDTH - _BRACKET_WIDTH)
        rest = width - card_width - _BRACKET_WIDTH
        counts_width = rest if self.is_wide else _COUNTS_WIDTH
        chart_width = rest - counts_width
        cards = [self._card(rank, card_width, spacing) for rank in range(top, -1, -1)]
        first = spacing.face(top - self.better)
        last = spacing.face(top - self.worse)
        columns = [
            (stacked(cards, spacing), card_width),
            ([*blank_lines(first), *bracket(last - first)], _BRACKET_WIDTH),
            (self._counts(spacing, counts_width), counts_width),
        ]
        if chart_width >= 8:
            columns.append((self.chart(chart_width, spacing), chart_width))
        lines = beside(*columns)
        for row, line in enumerate(lines):
            clickable(line, self._gap_at(row, spacing))
        return Picture(lines, spacing.lines(top - self.better, top - self.worse), centred=True)

    def remark(self) -> Blocks:
        return self.draft_remark() or [plain(self.read_back())]

    def read_back(self) -> str:
        table = self.shown_table
        said = table.stated(self.pair)
        if said is None and table.is_skipped(self.pair):
            return "Skipped. Enter moves on to a pair that can stand in for it."
        if said is None:
            return "How many blank cards go between them? Type the number; 0 is allowed."
        exact = self._steps_of_exact_gaps()
        if said.low != said.high or not exact:
            steps = steps_text(said.low, said.high)
            worse, better = map(self.rank_name, self.pair)
            return f"So {worse} is {steps} below {better}. Is that right?"
        other = min(exact, key=lambda each: (abs(each[0] - self.worse), each))
        sizes = {other: exact[other], self.pair: said.low + 1}
        small, large = sorted(sizes, key=sizes.__getitem__)
        times = _times(Fraction(sizes[large], sizes[small]))
        return f"So going {self._way(large)} loses {times} as much as {self._way(small)}. Is that right?"

    def _steps_of_exact_gaps(self) -> dict[Pair, int]:
        """Of the other gaps, those that the answers fix."""
        steps = {}
        for pair in self.pairs:
            fewest, most = self.shown_table.cards(pair)
            if pair != self.pair and fewest == most:
                steps[pair] = fewest + 1
        return steps

    def clicked(self, item: int) -> None:
        self.select(self.pairs[item])

    def action_select_gap(self, by: int) -> None:
        self.select(self.pairs[clamp(self.worse + by, 0, self.table.top - 1)])

    def action_skip(self) -> None:
        super().action_skip()
        self.select(self._next_pair() or self.pair)

    def action_confirm(self) -> None:
        if not self.record_draft():
            return
        following = self._next_pair()
        if following is None:
            self.workshop.move(1)
        elif not is_settled(self.table, self.pair):
            self.complain("This gap is still open. Type a count, or press s to skip it.")
        elif following == self.pair:
            self.complain(
                "There are no values without this pair. Give a wide range, or n to come back later."
            )
        else:
            self.select(following)

    def go_on(self) -> None:
        self.action_confirm()

    def _next_pair(self) -> Pair | None:
        """From the top down, as the cards lie."""
        if not self.table.consistent:
            return None
        return next_pair(self.table, self.pairs[::-1])

    def _standing_in(self) -> str:
        least = "some cards"
        if self.table.consistent:
            fewest, _ = self.table.cards(self.pair)
            least = cards_text(fewest, None)
        return f"This stands in for a skipped gap. By the other answers, it is {least}."

    def _way(self, pair: Pair) -> str:
        worse, better = map(self.rank_name, pair)
        return f"from {better} to {worse}"

    def _card(self, rank: int, width: int, spacing: Spacing) -> list[Text]:
        label = self.label(rank)
        if rank not in self.pair:
            return card(label, self.corner(rank), width, spacing.card, QUIET)
        label.stylize("bold")
        return card(label, self.corner(rank), width, spacing.card, SELECTED)

    def _gap_at(self, line: int, spacing: Spacing) -> int:
        """The worse rank of the gap that a line belongs to."""
        top = self.table.top
        return next((rank for rank in range(top - 1, 0, -1) if line <= spacing.face(top - rank)), 0)

    def _counts(self, spacing: Spacing, width: int) -> list[Text]:
        """Each neighbouring gap's answer and, along the selected pair, its blank cards."""
        top = self.table.top
        lines = [Text() for _ in spacing.lines(0, top)]
        between_neighbours = self.pairs == neighbours(self.table)
        for worse, better in self.pairs:
            is_selected = self.worse <= worse < self.better
            if between_neighbours and not is_selected:
                middle = (spacing.face(top - better) + spacing.face(top - worse)) // 2
                lines[middle] = self._one_line((worse, better), width)
        first = spacing.face(top - self.better)
        room = spacing.face(top - self.worse) - first + 1
        said = self.shown_table.stated(self.pair)
        drawn = [self.count_words(self.pair)]
        if said and room > 4:
            drawn = [*blank_cards(said.low, said.high, width, room - 2), *drawn]
        elif said:
            drawn = [self._one_line(self.pair, width)]
        drawn[-1].stylize("bold")
        start = first + (room - len(drawn)) // 2
        lines[start : start + len(drawn)] = drawn
        return lines

    def _one_line(self, pair: Pair, width: int) -> Text:
        words = self.count_words(pair)
        said = self.shown_table.stated(pair)
        if said and said.high:
            return Text.assemble(*blank_cards(said.low, said.high, width - words.cell_len - 2, 1), " ", words)
        return words

    def count_words(self, pair: Pair) -> Text:
        table = self.shown_table
        said = table.stated(pair)
        if said and table.conflict and said in table.conflict.judgments:
            return Text(f"✗ {cards_text(said.low, said.high)}", f"bold {BAD}")
        if said and pair == self.pair and self.draft:
            return Text(f"{cards_text(said.low, said.high)}?")
        if said:
            return Text(cards_text(said.low, said.high))
        words = Text("skipped" if table.is_skipped(pair) else "?")
        if table.consistent and is_settled(table, pair) and table.cards(pair)[1] is not None:
            words.append(f" ({count_text(*table.cards(pair))} follows)", QUIET)
        return words


def _times(ratio: Fraction) -> str:
    if ratio == 1:
        return "just"
    if ratio == 2:
        return "twice"
    rounded = short(ratio, 2)
    if Fraction(rounded) == ratio:
        return f"{rounded} times"
    return f"about {rounded} times"


class WeightCardsStep(CardsStep):
    HELP = f"""Blank cards now show how far apart the imaginary ships are. As on the scales, each is set \
against its neighbour. Press a to set each against the top one instead, as the paper does; each count must \
then be larger than the one before.

{COUNTING_HELP}

The gaps become weights after the trade-off."""
    BINDINGS = [
        button("enter", "confirm", "Confirm"),
        RANGE,
        SKIP,
        button("a", "switch_pairs", "To the top", "ask against the top ship, or between neighbours"),
    ]
    SHARED = (*CardsStep.SHARED, "to_top")

    def __init__(self, workshop: Workshop) -> None:
        self.to_top = is_counted_against_top(workshop.session.weighting.table)
        super().__init__(workshop)
        if self.wanted_pair and self.wanted_pair not in self.pairs:
            self.to_top = self.wanted_pair in against_top(self.table)

    @property
    def pairs(self) -> tuple[Pair, ...]:
        if self.to_top:
            return against_top(self.table)
        return neighbours(self.table)

    @property
    def hint(self) -> str:
        if self.to_top:
            return "Each ship is now set against the top one, so the counts grow downwards."
        return super().hint

    def button_words(self) -> dict[str, str]:
        return {"switch_pairs": "Neighbours" if self.to_top else "To the top"}

    def label(self, rank: int) -> Text:
        codes = [str(code) for code in self.table.order[rank]]
        if len(codes) == 1:
            return dummy_letter(self.session, codes[0]) + dummy_card(self.session, codes[0])
        return Text(" = ").join(dummy_label(self.session, code) for code in codes)

    def question(self) -> Blocks:
        """A card may be too narrow for all the ships that tie on it, so they are also named here."""
        tied = [rank for rank in (self.better, self.worse) if len(self.table.order[rank]) > 1]
        return [*super().question(), *(Text.assemble("Tied: ", self.label(rank)) for rank in tied)]

    def corner(self, rank: int) -> Text:
        """Against the top ship, each count stands on its own ship's card."""
        if not self.to_top or rank == self.table.top:
            return Text()
        table = self.shown_table
        pair = (rank, table.top)
        said = table.stated(pair)
        if said is None:
            return Text("skipped" if table.is_skipped(pair) else "?")
        words = self.count_words(pair)
        return Text(f"▯ {count_text(said.low, said.high)}", words.style)

    def chart(self, width: int, spacing: Spacing) -> list[Text]:
        return []

    def read_back(self) -> str:
        table = self.shown_table
        said = table.stated(self.pair)
        against_the_top = self.to_top and self.better == table.top and self.worse + 1 < table.top
        if not against_the_top or table.is_skipped(self.pair):
            return super().read_back()
        above = self.rank_name(self.worse + 1)
        if said is None:
            least, _ = table.cards(self.pair)
            return f"How many blank cards go between them? At least {least}, since it ranks below {above}."
        ship, top = map(self.rank_name, self.pair)
        sentence = f"So {ship} is {steps_text(said.low, said.high)} below {top}"
        low, high = table.cards((self.worse, self.worse + 1))
        if high is not None:
            sentence += f", and {steps_text(low, high)} below {above}"
        return f"{sentence}. Is that right?"

    def action_switch_pairs(self) -> None:
        self.to_top = not self.to_top
        self.select(self.pairs[self.worse])
