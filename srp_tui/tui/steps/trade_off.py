"""The trade-off: worsening one dummy ship until it is no safer than the last."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

from attrs import evolve
from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS, Criterion
from srp_tui.core.model.weights import Use
from srp_tui.core.numbers import parse_number
from srp_tui.core.session.progress import Problem, table_problem, z_of
from srp_tui.core.session.second_trade_off import awaits_choice, first_alone, second_alone, two_ratios, using
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.session.trade_search import Search, tradable, tradable_again
from srp_tui.core.wording import counted
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.dialogs.two_trade_offs import TwoTradeOffs
from srp_tui.tui.keys import KeyButton, button, key
from srp_tui.tui.steps.base import PAGE_KEYS, SideBox
from srp_tui.tui.steps.drafts import DraftStep
from srp_tui.tui.widgets.charts import scale_chart, weights_chart
from srp_tui.tui.widgets.drawing import Picture
from srp_tui.tui.widgets.ships import dummy_label, dummy_ship, ship_letter, ships_table
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, Blocks, plain, question
from srp_tui.views.trade_off import trade_off_sentence, two_answers_sentence

_TOP_OF_THE_LADDER = 0
"""It is never tried, since the ranking has settled it. So as `tried`, it says that no level is."""
_ON_A_LEVEL = ("left_is_safer", "right_is_safer", "equal", "try_level")


class TradeOffStep(DraftStep):
    HELP = """The ranking says which gain counts most and which least, but not by how much. To find out, \
the better ship is made worse in its one strong point, until it is no safer than the last ship.

Ask which is safer, and answer with ←, → or =. Each answer halves what is left to try. For a number such \
as an age, the expert may also name the point at which the two are equal: type it and press Enter.

If no level feels equal, Enter goes on with "somewhere between", and the middle is used. t then tries \
another ship, which may have finer levels. z states directly how many times the top gain counts.

One answer is little to rest on, so a asks again on another ship, and leads back to the first. If the two \
differ by more than a quarter, Enter shows what each means for the fleet. The expert then chooses one, or \
keeps both as a range. Both answers are saved either way."""
    BINDINGS = [
        button("left", "left_is_safer", "is safer", "the ship on the left is safer"),
        button("equals_sign", "equal", "Equal", "the two are equally safe"),
        button("right", "right_is_safer", "is safer", "the ship on the right is safer"),
        button("enter", "confirm", "Confirm"),
        button("t", "choose_ship", "Other ship", "trade on another ship"),
        key("up", "try_level(-1)", "try a better level"),
        key("down", "try_level(1)", "try a worse level"),
        key("a", "ask_again", "ask again on another ship, or go back to the first answer"),
        key("p", "ask_about_pairs", "ask whether one strength makes up for another"),
        key("z", "state_ratio", "state the ratio directly"),
        key("x,delete", "clear", "clear the answer, and start again"),
        *PAGE_KEYS,
    ]
    SHARED = ("again", "chosen", "tried", "draft")

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.again = False
        """Whether the analyst has turned to the second trade-off."""
        self.chosen = ""
        """The code of the ship that the analyst chose to worsen."""
        self.tried = _TOP_OF_THE_LADDER
        """A place on the ladder, where the arrows have left the level that the search proposes."""

    @classmethod
    def obstacle(cls, workshop: Workshop) -> Problem | None:
        session = workshop.session
        ranking = table_problem(session, WEIGHTS)
        if ranking and ranking.step.task is Task.ORDER:
            return ranking
        if not session.weighting.table.top:
            return None
        if problem := table_problem(session, session.weighting.top[0]):
            return problem
        if tradable(session):
            return None
        return ranking

    @property
    def others(self) -> list[str]:
        """The ships for a second trade-off; none until the first is answered."""

        def find() -> list[str]:
            if isinstance(z_of(first_alone(self.session)), Problem):
                return []
            return tradable_again(self.session)

        return self.workshop.jobs.now("tradable again", self.session, find)

    @property
    def is_second(self) -> bool:
        return self.again and bool(self.others)

    @property
    def heading(self) -> str:
        return f"{super().heading}, asked again" if self.is_second else super().heading

    @property
    def tradable(self) -> list[str]:
        if self.is_second:
            return self.others
        return self.workshop.jobs.now("tradable", self.session, lambda: tradable(self.session))

    @property
    def search(self) -> Search | None:
        """None where no ship can be worsened by degrees."""
        said = self._in_view(self.session).weighting.indifference
        wanted = [self.chosen, said.criterion if said else "", *self.tradable]
        code = next((code for code in wanted if code in self.tradable), None)
        if code is None:
            return None
        asked = (self.session, code, self.is_second)
        return self.workshop.jobs.now("search", asked, lambda: Search(*asked))

    @property
    def is_answered(self) -> bool:
        return isinstance(z_of(self._in_view(self.session)), Fraction)

    def _in_view(self, session: Session) -> Session:
        """With only the trade-off that is being asked."""
        return second_alone(session) if self.is_second else first_alone(session)

    @property
    def _offers_choice(self) -> bool:
        """A choice that was made can be made anew from the second answer."""
        if self.is_second and self.session.weighting.use:
            return two_ratios(self.session) is not None
        return awaits_choice(self.session)

    def drop_draft(self) -> str:
        self.tried = _TOP_OF_THE_LADDER
        return super().drop_draft()

    def redraw(self) -> None:
        search = self.search
        takes_numbers = bool(search and self._criterion(search).continuous)
        self.use_field(takes_numbers)
        super().redraw()
        # There is room for the field or for the last button, and a number needs no other ship.
        self.query(KeyButton).last().set_class(takes_numbers, "unused")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in _ON_A_LEVEL:
            return self.search is not None
        if action == "ask_about_pairs":
            return self._offers_pairs
        if action == "choose_ship":
            return len(self.tradable) > 1
        if action == "state_ratio":
            return self.session.weighting.table.top > 0 and not self.is_second
        if action == "ask_again":
            return bool(self.others)
        return True

    def button_words(self) -> dict[str, str]:
        search = self.search
        if search is None:
            return {"confirm": "Go on" if self.is_answered else "State it"}
        left, right = self._letters(search)
        words = {"left_is_safer": f"{left} is safer", "right_is_safer": f"{right} is safer"}
        if self.draft:
            return {**words, "confirm": "Equal"}
        return {**words, "confirm": "Choose" if self._offers_choice else "Go on"}

    def question(self) -> Blocks:
        weighting = self.session.weighting
        if not weighting.table.top:
            return [question("All the ships were ranked alike, so the criteria weigh the same.")]
        search = self.search
        if search is None:
            top = ship_letter(self.session, weighting.top[0])
            bottom = ship_letter(self.session, weighting.bottom[0])
            return [
                question(f"How many times as much does ship {top}'s ★ count as ship {bottom}'s?"),
                Text("No ship has a level in between to try. A range, such as 2 to 4, will do."),
            ]
        left, right = self._letters(search)
        level = self._criterion(search).label(self._level(search))
        return [
            question(f"Which is safer now, ship {left} or ship {right}?"),
            plain(f"Ship {left} has lost some of its ★: {self._criterion(search).name} is now {level}."),
        ]

    def board(self, width: int, height: int) -> Picture:
        session = self.session
        weighting = session.weighting
        if not weighting.table.top:
            return Picture(weights_chart(session, width))
        search = self.search
        if search:
            left = dummy_ship(session, search.code)
            left = evolve(left, levels={**left.levels, search.code: self._level(search)})
        else:
            left = dummy_ship(session, weighting.top[0])
        ships = [left, dummy_ship(session, weighting.bottom[0])]
        return Picture(ships_table(session.criteria, ships, width, height), centred=True)

    def remark(self) -> Blocks:
        search = self.search
        if not self.session.weighting.table.top:
            return [Text("There is nothing to ask here.")]
        if self.draft and self.preview is not self.session:
            return [plain(f"{trade_off_sentence(self._in_view(self.preview))} Is that right?")]
        in_view = self._in_view(self.session)
        if self.is_answered:
            return [plain(f"{trade_off_sentence(in_view)} {self._advice(search)}"), *self._what_next()]
        problem = z_of(in_view)
        if in_view.weighting.indifference and isinstance(problem, Problem):
            return [plain(problem.text)]
        if search is None:
            return []
        words = "Answer with ←, → or =. Each answer halves what is left to try."
        if self._criterion(search).continuous:
            words += " Or type the number at which they are equal."
        return [Text(words, QUIET)]

    def _what_next(self) -> Blocks:
        if self.session.weighting.second:
            compared = two_answers_sentence(self.session)
            if self._offers_choice:
                return [plain(f"{compared} Enter shows what each means.")]
            return [plain(f"{compared} Press a for the other answer.")]
        if self.others:
            return [Text("To check this answer on another ship, press a.", QUIET)]
        return []

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        weights = self.weights_box()
        search = self.search
        if search is None:
            return weights, self.scales_box()
        return SideBox(self._criterion(search).name, lambda *room: self._draw_scale(search, *room)), weights

    def action_left_is_safer(self) -> None:
        self._answer(Search.still_safer_at)

    def action_right_is_safer(self) -> None:
        self._answer(Search.riskier_at)

    def action_equal(self) -> None:
        self._answer(Search.equal_at)

    def action_confirm(self) -> None:
        if self.draft:
            self.action_equal()
        elif self._offers_choice:
            self.app.open(TwoTradeOffs(self.workshop), self._use)
        elif self.is_answered:
            self.workshop.move(1)
        elif self.search is None:
            self.action_state_ratio()
        else:
            self.complain("Nothing is answered yet. Say which ship is safer with ← or →, or = if neither is.")

    def action_try_level(self, by: int) -> None:
        search = self.search
        assert search is not None
        worth = search.worth(self._level(search))
        ladder = search.ladder
        here = min(range(len(ladder)), key=lambda place: abs(search.worth(ladder[place]) - worth))
        if self.tried != _TOP_OF_THE_LADDER:
            here = self.tried
        self.draft = ""
        self.tried = min(max(here + by, 1), len(ladder) - 2)

    def action_choose_ship(self) -> None:
        def choose(code: str) -> None:
            self.drop_draft()
            self.chosen = code

        self.app.open(traded_ship_menu(self.session, self.tradable), choose)

    def action_state_ratio(self) -> None:
        self.app.open(ratio_form(self.session), self._record)

    def action_ask_again(self) -> None:
        self.leave_draft()
        self.chosen = ""
        self.again = not self.is_second

    def action_ask_about_pairs(self) -> None:
        self.workshop.go(Step(Task.PAIRS))

    def action_clear(self) -> None:
        weighting = self.session.weighting
        cleared = weighting.traded_again() if self.is_second else weighting.traded()
        self._record(evolve(self.session, weighting=cleared))

    def _use(self, use: Use) -> None:
        self.workshop.change(using(self.session, use), "the choice between the trade-offs")
        self.workshop.move(1)

    def _criterion(self, search: Search) -> Criterion:
        return self.session.criterion(search.code)

    def _letters(self, search: Search) -> tuple[str, str]:
        left = ship_letter(self.session, search.code)
        right = ship_letter(self.session, self.session.weighting.bottom[0])
        return left, right

    def _level(self, search: Search) -> Level:
        """Where the worsened ship stands now."""
        if self.draft and self._criterion(search).continuous:
            with suppress(SrpError):
                return parse_number(self.draft)
        if _TOP_OF_THE_LADDER < self.tried < len(search.ladder):
            return search.ladder[self.tried]
        if search.next_level is not None:
            return search.next_level
        assert search.said is not None
        return max(search.said.levels, key=search.is_between_ends)

    def _answer(self, answered_at: Callable[[Search, Level], Session]) -> None:
        search = self.search
        if search is None:
            return
        level = parse_number(self.draft) if self.draft else self._level(search)
        if search.is_between_ends(level):
            self._record(answered_at(search, level))
            return
        best, *_, worst = map(self._criterion(search).label, search.ladder)
        self.complain(f'The ranking has settled that already. Try something between "{best}" and "{worst}".')

    @property
    def _offers_pairs(self) -> bool:
        return self.is_answered and self.session.weighting.table.top > 0

    @property
    def preview(self) -> Session:
        search = self.search
        if search and self.draft:
            with suppress(SrpError):
                level = parse_number(self.draft)
                if search.is_between_ends(level):
                    return search.equal_at(level)
        return self.session

    def _advice(self, search: Search | None) -> str:
        if search is None or self._in_view(self.session).weighting.z:
            return ""
        if search.said is None:
            return "An answer here replaces that."
        if search.next_level is not None:
            return "Answer again to narrow it."
        return ""

    def _record(self, session: Session) -> None:
        self.drop_draft()
        self.again = self.is_second
        self.workshop.change(session, "the second trade-off" if self.again else "the trade-off")

    def _draw_scale(self, search: Search, width: int, height: int) -> Blocks:
        return scale_chart(self.session, search.code, width, height, [self._level(search)])


def traded_ship_menu(session: Session, codes: Sequence[str]) -> Menu[str]:
    choices = []
    for code in codes:
        between = counted(len(Search(session, code).ladder) - 2, "level")
        detail = "any number" if session.criterion(code).continuous else f"{between} in between"
        choices.append(Choice(dummy_label(session, code), code, detail=detail))
    return Menu("Trade on another ship", choices, "Which ship shall be made worse, step by step?")


def ratio_form(session: Session) -> Form[Session]:
    def read(text: str) -> Session:
        ends = [parse_number(end) for end in re.split(r"(?<=.)(?:-|to)", text)]
        if len(ends) > 2:
            raise SrpError("A range has two ends.", "Write it as 3 to 5.")
        up_to = None if ends[-1] == ends[0] else ends[-1]
        return evolve(session, weighting=session.weighting.traded(z=ends[0], up_to=up_to))

    def gain(code: str) -> str:
        lower, upper = map(session.criterion(code).phrase, session.scales[code].swing)
        return f'from "{lower}" to "{upper}"'

    weighting = session.weighting
    top = gain(weighting.top[0])
    bottom = gain(weighting.bottom[0])
    lead = f"How many times as much does going {top} count as going {bottom}?"
    hint = "A number above 1, or a range such as 3 to 5. It takes the place of any other answer here."
    field = Field("Times", weighting.stated_z_text, hint)
    return Form("State the ratio", [field], read, lead, for_expert=True)
