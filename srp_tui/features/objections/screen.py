"""Objecting to a ship's category, and the second look, inside the app."""

import re
from collections.abc import Sequence
from functools import partial
from operator import call
from textwrap import wrap

from attrs import evolve
from rich.text import Text

from srp_tui.core.cards.table import Item
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model
from srp_tui.core.session.objections import RISKS_BY_WORD, Objection, Standing, with_objection
from srp_tui.core.session.session import Step, Task
from srp_tui.core.wording import counted, harmless
from srp_tui.features.objections.answers import TradeOffAnswer
from srp_tui.features.objections.method import (
    PossibleRevision,
    Revisit,
    TellingAnswer,
    revisit,
    telling_answers,
)
from srp_tui.features.objections.view import (
    answer_text,
    moved_text,
    question_text,
    revision_text,
    verdict_view,
)
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import Fleet
from srp_tui.tui.dialogs.base import BACK
from srp_tui.tui.dialogs.menus import Action, ActionMenu, Choice, Menu
from srp_tui.tui.dialogs.trial_ship import TrialShip
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.steps.results import ResultsStep
from srp_tui.tui.widgets.ships import level_phrase
from srp_tui.tui.workshop import Workshop
from srp_tui.views.judgments import objection_statement
from srp_tui.views.reasons import value_text
from srp_tui.views.text import QUIET, Blocks, fitted, plain, question, warning

_CHANGE_WIDTH = 48
_VALUE_WIDTH = 7
_MOVED_WIDTH = 14


def object_to_selected(step: ResultsStep) -> None:
    def ask(classified: Classified, row: int | None) -> None:
        fleet = classified.fleet
        if row is None or fleet.gaps(row).unknown:
            _ask_about_earlier(step, row is not None)
        else:
            object_to(step.workshop, str(fleet.names[row]), fleet.ship(row))

    if step.workshop.fleet().error:
        _ask_about_earlier(step, lacks_facts=False)
    else:
        step.with_selected_ship(ask)


def object_to_described(dialog: TrialShip) -> None:
    object_to(dialog.workshop, "a described ship", dialog.ship)


def _ask_about_earlier(step: ResultsStep, lacks_facts: bool) -> None:
    why = "No ship is selected."
    if lacks_facts:
        why = "Some of this ship's facts are unknown. Fill them in or assume them, under f."
    if choices := _earlier(step.workshop):
        step.app.open(Menu("Objections", choices, why), call)
    else:
        step.complain(why)


def object_to(workshop: Workshop, name: str, ship: Ship) -> None:
    """Ask where the ship belongs. Earlier objections are listed beneath."""
    model = _model(workshop)
    now = model.category(ship)
    choices: list[Choice[Action]] = []
    for word, category in RISKS_BY_WORD.items():
        if category is not now:
            objection = Objection.about(name, ship, category, model.criteria)
            choices.append(Choice(f"{word.capitalize()} risk", partial(_open, workshop, objection), word[0]))
    lead = f"The model makes {harmless(name)} {now.risk} risk. Where does it belong?"
    menu = Menu("An objection", [*choices, *_earlier(workshop)], lead, highlighted=None, for_expert=True)
    workshop.app.open(menu, call)


def _earlier(workshop: Workshop) -> list[Choice[Action]]:
    model = _model(workshop)
    return [
        Choice(
            f"Earlier: {each.name}",
            partial(_open, workshop, each),
            detail=f"{each.should_be.risk} risk, {each.standing(model)}",
        )
        for each in workshop.session.objections
    ]


def _open(workshop: Workshop, objection: Objection) -> None:
    workshop.app.open(_RevisionsDialog(workshop, objection))


def _model(workshop: Workshop) -> Model:
    assert workshop.model is not None
    return workshop.model


def _known_ships(fleet: Fleet | None) -> Fleet | None:
    if fleet is None or fleet.distinct_ships.lacking(fleet.info.required).all():
        return None
    return fleet.complete


class _RevisionsDialog(ActionMenu):
    HELP = """Each line is the smallest change to one of the expert's own answers that would put the ship \
there, with the ship's value then, and how many other ships would change category.

Nothing is changed here. Enter notes the objection and puts that question again, and the expert answers as \
they see fit. The objection stays on the results and on the page to sign, as met or unmet."""
    BINDINGS = [
        button("enter", "choose", "Ask that again", "note the objection, and ask that question again"),
        button("k", "keep", "Keep my answers, note it", "keep the answers, and note the objection"),
        button("d", "withdraw", "Withdraw", "withdraw the objection"),
        BACK,
    ]

    def __init__(self, workshop: Workshop, objection: Objection) -> None:
        super().__init__("An objection", for_expert=True)
        self._workshop = workshop
        self._objection = objection
        self._session = workshop.session
        self._model = _model(workshop)

    @property
    def _job(self) -> Job[Revisit] | None:
        if self._objection.standing(self._model) is not Standing.UNMET:
            return None
        fleet = self._workshop.fleet().result

        def search(job: Job[Revisit]) -> Revisit:
            return revisit(self._session, self._objection, _known_ships(fleet), job.progress)

        return self._workshop.jobs.get("revisions", (self._session, self._objection, fleet), search)

    @property
    def _found(self) -> Revisit | None:
        return self._job.result if self._job else None

    def on_unmount(self) -> None:
        self._workshop.jobs.cancel("revisions")

    def lead(self, width: int) -> Blocks:
        job = self._job
        if job is None:
            said = objection_statement(self._session, self._model, self._objection)
            if said.warning:
                return [plain(said.sentence), warning(said.warning)]
            return [plain(said.sentence)]
        if job.result is None:
            return [Text(f"Looking for the smallest changes… {job.percent}%", QUIET)]
        blocks = verdict_view(job.result)
        if job.result.revisions:
            others = "other ships" if moved_text(job.result.revisions[0]) else ""
            header = "value".rjust(2 + _CHANGE_WIDTH + _VALUE_WIDTH) + others.rjust(_MOVED_WIDTH)
            blocks.append(Text(header, QUIET))
        return blocks

    def choices(self) -> Sequence[Choice[Action]]:
        found = self._found
        if found is None:
            return []
        if found.is_ruled:
            return [Choice("The rules", partial(self._ask_again, Step(Task.RULES), ()))]
        return [Choice(self._lines(each), partial(self._ask_about, each)) for each in found.revisions]

    def _lines(self, revision: PossibleRevision) -> Text:
        value = value_text(revision.value, revision.revised.model).rjust(_VALUE_WIDTH)
        figures = value + moved_text(revision).rjust(_MOVED_WIDTH)
        return _in_columns(revision_text(self._session, revision), figures, indent=4)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "choose":
            return bool(self.options.option_count)
        if action == "keep":
            return self._objection not in self._session.objections
        if action == "withdraw":
            return self._objection in self._session.objections
        return True

    def _ask_about(self, revision: PossibleRevision) -> None:
        answer, *others = revision.revised.answers
        self._ask_again(answer.step, answer.items(self._session))
        wanted = f"{self._objection.name} would be {self._objection.should_be.risk} risk"
        change = answer_text(revision.revised.session, answer)
        if not others:
            self.app.inform(f"With {change}, {wanted}. Answer as you see fit.")
        if isinstance(answer, TradeOffAnswer) and answer.is_second:
            self.app.inform("Press a for the second trade-off.")
        for each in others:
            self.app.inform(f"Then ask again: {question_text(self._session, each)}.")

    def _ask_again(self, step: Step, items: Sequence[Item]) -> None:
        self._note()
        self.app.close_dialogs()
        self._workshop.ask_again(step, items, partial(_say_how_it_stands, self._workshop, self._objection))

    def action_keep(self) -> None:
        self._note()
        self.dismiss(None)
        self.app.inform("It is noted, for the page to sign. w adds a note; name the ship there.")

    def _note(self) -> None:
        objections = with_objection(self._session.objections, self._objection)
        if objections != self._session.objections:
            self._change(objections, "the objection about")

    def action_withdraw(self) -> None:
        others = tuple(each for each in self._session.objections if each != self._objection)
        self._change(others, "withdrawing the objection about")
        self.dismiss(None)

    def _change(self, objections: tuple[Objection, ...], what: str) -> None:
        session = evolve(self._workshop.session, objections=objections)
        self._workshop.change(session, f"{what} {self._objection.name}")


def _say_how_it_stands(workshop: Workshop, objection: Objection) -> None:
    model = _model(workshop)
    standing = objection.standing(model)
    if standing is Standing.MET:
        workshop.app.inform(f"The model now makes {objection.name} {objection.should_be.risk} risk too.")
    else:
        workshop.app.inform(f"The objection about {objection.name} is still {standing}. x shows it.")


def _in_columns(words: str, figures: str, indent: int) -> Text:
    """Words that are too long for their column break between a question and its answer."""
    width = _CHANGE_WIDTH - 1
    parts = [harmless(words)]
    if len(parts[0]) > width:
        parts = re.split("(?<=[:;]) ", parts[0])
    first, *rest = (Text(line) for part in parts for line in wrap(part, width))
    return Text("\n" + " " * indent).join([fitted(first, _CHANGE_WIDTH).append(figures), *rest])


def open_second_look(step: ResultsStep) -> None:
    workshop = step.workshop
    session = workshop.session

    def search(classified: Classified) -> None:
        fleet = classified.fleet.complete
        job: Job[list[TellingAnswer]] = workshop.jobs.get(
            "second look", (session, fleet), lambda job: telling_answers(session, fleet, job.progress)
        )
        step.show_progress("Trying each answer", job)
        step.app.when_done(job, partial(offer, fleet))

    def offer(fleet: Fleet, found: list[TellingAnswer]) -> None:
        choices = []
        for number, each in enumerate(found, 1):
            (answer,) = each.revised.answers
            words = f"{question_text(session, answer)}: {answer_text(session, answer)}"
            choices.append(
                Choice(_in_columns(words, counted(each.ships, "ship"), indent=7), each, str(number))
            )
        lead = "One card, unit or point more or less in these answers would move most ships."
        if not found:
            lead = "One card, unit or point more or less in any answer would move no ship."
        if fleet.left_out:
            lead += f" {counted(fleet.left_out, 'ship')} with unknown facts could move too."
        step.app.open(Menu("A second look", choices, lead), partial(_ask_by_a_ship, workshop, fleet))

    workshop.when_classified(search)


def _ask_by_a_ship(workshop: Workshop, fleet: Fleet, telling: TellingAnswer) -> None:
    """The same question in another form: about a ship that the answer decides, without its category."""
    model = _model(workshop)
    name = str(fleet.names[telling.example])
    ship = fleet.ship(telling.example)
    now = model.category(ship)

    def answered(category: Category) -> None:
        if category is now:
            workshop.app.inform(f"The model makes it {now.risk} risk too, so the answer stands.")
        else:
            _open(workshop, Objection.about(name, ship, category, model.criteria))

    both = sorted({now, telling.revised.model.category(ship)}, reverse=True)
    choices = [Choice(f"{each.risk.capitalize()} risk", each, each.risk[0]) for each in both]
    facts = plain("; ".join(level_phrase(each, ship[each.code]) for each in model.criteria))
    workshop.app.open(_ShipQuestion(choices, [question(f"Where does {name} belong?"), facts]), answered)


class _ShipQuestion(Menu[Category]):
    def __init__(self, choices: Sequence[Choice[Category]], blocks: Blocks) -> None:
        super().__init__("A second look", choices, highlighted=None, for_expert=True)
        self._blocks = blocks
