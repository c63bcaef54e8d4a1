"""Choosing between two trade-offs that differ, with what each means for the fleet."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil
from typing import TYPE_CHECKING

from rich.text import Text

from srp_tui.core.model.categories import Category
from srp_tui.core.model.model import with_cutoffs
from srp_tui.core.model.weights import Use
from srp_tui.core.numbers import short
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.progress import cutoff_problem, z_of
from srp_tui.core.session.second_trade_off import using
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, Blocks, plain, question

if TYPE_CHECKING:
    from srp_tui.fleet.classified import Classified
    from srp_tui.fleet.fleet import Fleet

_NAMES = {Use.FIRST: "First answer", Use.SECOND: "Second answer", Use.BOTH: "Both, as a range"}


class TwoTradeOffs(Menu[Use]):
    HELP = """Each line says how many times the top ship's gain would count, and what that does to the \
fleet. With both as a range, the middle is used, and the analyses explore the whole range. Both answers \
stay saved, whichever is chosen."""

    def __init__(self, workshop: Workshop) -> None:
        super().__init__("Two answers to the trade-off", highlighted=None, for_expert=True)
        self._workshop = workshop
        self._session = workshop.session

    def lead(self, width: int) -> Blocks:
        session = self._session
        top = session.criterion(session.weighting.top[0]).name
        bottom = session.criterion(session.weighting.bottom[0]).name
        asked = f"How many times as much does {top} count as {bottom}? Choose one answer, or keep both."
        return [question(asked), Text(), plain(self._fleet_words(), QUIET)]

    def choices(self) -> list[Choice[Use]]:
        effects = self._effects()
        choices = []
        for number, (use, name) in enumerate(_NAMES.items(), 1):
            z = z_of(using(self._session, use))
            assert isinstance(z, Fraction)
            choices.append(Choice(f"{name}: {short(z)}", use, str(number), effects.get(use, "")))
        return choices

    def _effects(self) -> Mapping[Use, str]:
        fleet = self._workshop.fleet().result
        if fleet is None:
            return {}
        session = self._session
        job = self._workshop.jobs.get("two trade-offs", (session, fleet), lambda _: _effects(session, fleet))
        return job.result or {}

    def _fleet_words(self) -> str:
        job = self._workshop.fleet()
        if job.error:
            return "No fleet can be read for these criteria, so the effect on ships is not shown."
        if job.result is None:
            return "Reading the fleet…"
        ships = "the paper's ten ships"
        if self._workshop.own_fleet:
            ships = f"the fleet's {counted(len(job.result), 'ship')}"
        if cutoff_problem(self._session):
            quarter = _quarter(job.result)
            return f"Until the lines are drawn, this compares the riskiest {quarter:,} of {ships}."
        return f"This is what each means for {ships}, compared with the first answer."


def _effects(session: Session, fleet: "Fleet") -> dict[Use, str]:
    # This brings Polars, which the first frame must not wait for.
    from srp_tui.fleet.classified import Classified

    has_lines = cutoff_problem(session) is None
    # The order of the ships is the same under any line.
    lined = session if has_lines else session.with_categories(lambda_23=Fraction(0), lambda_12=None)
    fleets = {}
    for use in Use:
        if values := value_model_so_far(using(session, use)):
            fleets[use] = Classified(fleet, with_cutoffs(values, lined.categories))
    describe = _categories_text if has_lines else _order_text
    effects = dict.fromkeys(Use, "another step is open or in conflict")
    for use, classified in fleets.items():
        effects[use] = describe(classified, fleets.get(Use.FIRST, classified))
    return effects


def _categories_text(classified: "Classified", first: "Classified") -> str:
    from srp_tui.fleet.scoring.score import CATEGORIES

    fleet = classified.fleet
    category = classified.scores["category"]
    high = len(fleet.rows_with((category == CATEGORIES.index(Category.C3)).fill_null(False)))
    words = f"{high:,} surely high risk" if fleet.has_unknowns else f"{high:,} high risk"
    if classified is first:
        return words
    moved = len(fleet.rows_with(category.ne_missing(first.scores["category"])))
    return f"{words}; category changes for {moved:,}"


def _order_text(classified: "Classified", first: "Classified") -> str:
    if classified is first:
        return "the others are compared with this"
    count = _quarter(classified.fleet)
    riskiest, before = (set(each.select(order="value").head(count)) for each in (classified, first))
    return f"{len(riskiest - before):,} of the riskiest {count:,} would be other ships"


def _quarter(fleet: "Fleet") -> int:
    return ceil(len(fleet) / 4)
