"""What is contradicted, open, skipped, assumed or unknown, in plain words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.model import Model
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.numbers import short
from srp_tui.core.session.cutoff_search import clash, misfits
from srp_tui.core.session.marks import statuses
from srp_tui.core.session.progress import Status
from srp_tui.core.session.questions import answers_against
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.session.steps import descriptions
from srp_tui.core.wording import counted, listed
from srp_tui.features.report.ship_list import fact_text
from srp_tui.fleet.changes import Changes
from srp_tui.fleet.fleet import Fleet
from srp_tui.views.changes import comparison_doubts
from srp_tui.views.doubts import history_doubt
from srp_tui.views.report_parts import Caveat, Concern, Findings, ReportPart
from srp_tui.views.trade_off import range_of_z
from srp_tui.views.working import ignored_own_criteria

_UNFINISHED = {Status.OPEN: Concern.OPEN, Status.SKIPPED: Concern.SKIPPED}
_WORDED = (Task.ORDER, Task.PAIRS, Task.TESTS, Task.CUTOFFS)
"""The steps whose problems have sentences of their own, here or in a feature's part."""
_NOTICED = {Topic.ASSUMPTION: Concern.ASSUMED, Topic.CONTRADICTION: Concern.CONTRADICTED}


def caveats(findings: Findings, parts: Sequence[ReportPart]) -> dict[Concern, list[str]]:
    """The gravest concern comes first. One with nothing to say has no entry."""
    session = findings.session
    model = findings.classified.model
    fleet = findings.classified.fleet
    found = [
        *_of_history(model, fleet),
        *(caveat for each in parts for caveat in each.caveats),
        *_of_other_steps(session, model),
        *_contradictions(session, model),
        *_of_fleet(fleet),
        *_of_changes(findings),
        *_unfinished(session),
        *_middles(session, model),
    ]
    grouped = {concern: [each.sentence for each in found if each.concern is concern] for concern in Concern}
    return {concern: sentences for concern, sentences in grouped.items() if sentences}


def remarks(fleet: Fleet) -> list[str]:
    """How the files were read, without the advice to the analyst."""
    found = []
    for notice in map(Notice.of, fleet.info.notices):
        if notice.topic is Topic.BAD_ROWS:
            found.append("\n".join([_bad_rows_text(fleet), *fleet.info.bad_rows.report(remedies=False)]))
        elif notice.topic in (Topic.READING, Topic.SOURCE, Topic.COLUMNS):
            found.append(notice.finding)
    return found


def _of_history(model: Model, fleet: Fleet) -> Iterator[Caveat]:
    if doubt := history_doubt(model, fleet.info):
        yield Caveat(Concern.INCOMPLETE, doubt)


def _contradictions(session: Session, model: Model) -> Iterator[Caveat]:
    against = answers_against(model, session.answers)
    if against:
        asked = counted(len(session.answers), "test question")
        yield Caveat(
            Concern.CONTRADICTED,
            f"The model and the {session.speaker} disagree on {len(against)} of {asked}.",
        )
    said = session.categories
    if wrong := misfits(model, said, model.lambda_23):
        ships = f"{len(wrong)} of {counted(len(said.answers), 'example ship')}"
        yield Caveat(
            Concern.CONTRADICTED,
            f"The high-risk line goes against the {session.speaker}'s answer on {ships}.",
        )
    if clash(model, said):
        yield Caveat(Concern.CONTRADICTED, "No line would fit all of those answers.")
    unusual = [each.name for each in session.weighted if session.scales[each.code].against_direction(each)]
    if unusual:
        yield Caveat(
            Concern.CONTRADICTED, f"The {session.speaker} goes against the usual order on {listed(unusual)}."
        )


def _of_other_steps(session: Session, model: Model) -> Iterator[Caveat]:
    for step, description in descriptions(session).items():
        if step.task in _WORDED:
            continue
        for problem in description.problems(model):
            concern = _UNFINISHED.get(problem.status, Concern.CONTRADICTED)
            yield Caveat(concern, f"{description.title}: {problem.text}")


def _unfinished(session: Session) -> Iterator[Caveat]:
    marks = statuses(session)
    if concern := _UNFINISHED.get(marks[Step(Task.RULES)]):
        yield Caveat(concern, f"The {session.speaker} has not confirmed the rules.")
    # With one criterion there is nothing to test.
    if len(session.scales) > 1 and (concern := _UNFINISHED.get(marks[Step(Task.TESTS)])):
        answered = "Not all test questions were" if session.answers else "No test question was"
        yield Caveat(concern, f"{answered} answered.")
    tables: defaultdict[tuple[Task, Concern], list[str]] = defaultdict(list)
    for step, status in marks.items():
        if step.table and status in _UNFINISHED:
            tables[step.task, _UNFINISHED[status]].append(step.table)
    for (task, concern), names in tables.items():
        where = _tables_text(session, names)
        if task is Task.CHECK:
            yield Caveat(concern, f"The {session.speaker} took no second look at the cards for {where}.")
        else:
            yield Caveat(concern, f"Some gaps were not judged for {where}.")
    if ignored := ignored_own_criteria(session):
        yield Caveat(Concern.OPEN, f"A ship can be low risk however poor it is on {listed(ignored)}.")


def _tables_text(session: Session, names: list[str]) -> str:
    titles = ["the weights" if name == WEIGHTS else session.table_title(name) for name in names]
    if len(titles) <= 3:
        return listed(titles)
    criteria = counted(len(set(names) - {WEIGHTS}), "criterion", "criteria")
    if WEIGHTS in names:
        return f"{criteria} and the weights"
    return criteria


def _middles(session: Session, model: Model) -> Iterator[Caveat]:
    if model.central:
        where = _tables_text(session, list(model.central))
        yield Caveat(Concern.ASSUMED, f"The cards for {where} leave a range, and its middle is used.")
    if model.ranged_pairs:
        yield Caveat(
            Concern.ASSUMED, "The cards for a pair of weaknesses are a range, and its middle is used."
        )
    if z := model.z_range:
        ratio = f"The top criterion counts {range_of_z(z)} times as much as the last"
        yield Caveat(Concern.ASSUMED, f"{ratio}; {short(z.middle)} is used.")


def _of_changes(findings: Findings) -> Iterator[Caveat]:
    if changes := Changes.of(findings.classified):
        yield from (Caveat(Concern.INCOMPLETE, doubt) for doubt in comparison_doubts(changes))


def _of_fleet(fleet: Fleet) -> Iterator[Caveat]:
    if fleet.info.bad_rows.count:
        yield Caveat(Concern.SKIPPED, _bad_rows_text(fleet))
    yield from _gaps(fleet)
    for notice in map(Notice.of, fleet.info.notices):
        if notice.topic in _NOTICED:
            yield Caveat(_NOTICED[notice.topic], notice.finding)


def _bad_rows_text(fleet: Fleet) -> str:
    return f"{counted(fleet.info.bad_rows.count, 'row')} of the fleet's file could not be used."


def _gaps(fleet: Fleet) -> Iterator[Caveat]:
    """The model's own facts come first, and among them those that the most ships lack."""
    distinct_ships = fleet.distinct_ships
    if distinct_ships.gaps is None:
        return
    unknown: Counter[str] = Counter()
    sizes = distinct_ships.frame.select("gaps", ships=fleet.sizes).group_by("gaps").sum().sort("gaps")
    for index, ships in sizes.iter_rows():
        gaps = distinct_ships.gaps.found[index]
        unknown.update({each.code: ships for each in gaps.unknown})
    criteria = {each.code: each for each in distinct_ships.criteria}
    for criterion, level, ships in sorted(fleet.info.assumptions, key=lambda each: -each.ships):
        if ships:
            fact = fact_text(criterion, level)
            yield Caveat(Concern.ASSUMED, f"“{fact}” for {counted(ships, 'ship')} whose files do not say.")
    own = {each.code for each in fleet.info.required}
    for code, ships in sorted(unknown.most_common(), key=lambda entry: entry[0] not in own):
        yield Caveat(Concern.UNKNOWN, f"{criteria[code].name}, for {counted(ships, 'ship')}.")
