"""What was said for the outranking, and what it means in levels."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain

from rich.table import Table
from rich.text import Text

from srp_tui.core.cards.repairs import smallest_repairs
from srp_tui.core.levels import Level, level_text
from srp_tui.core.model.categories import Line
from srp_tui.core.model.criteria import WEIGHTS, Criterion
from srp_tui.core.model.model import ValueModel
from srp_tui.core.numbers import fixed, number_text, short
from srp_tui.core.session.outranking import TITLE, Limits, stated_answers
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Session, as_weights, judgment_text
from srp_tui.features.outranking.building import obstacles, outranking_so_far, weights_notice
from srp_tui.features.outranking.method import Outranking
from srp_tui.views.cards import conflict_view, repairs_view
from srp_tui.views.record import Record, Unfinished, WorkingSection
from srp_tui.views.text import QUIET, Blocks, Hanging, heading, new_table, plain, prose, status_mark, warning

OUTRANKING_TITLE = "Second opinion (ELECTRE Tri)"
_BOUNDARY_HEADERS = {Line.HIGH_RISK: "boundary", Line.LOW_RISK: "low-risk boundary"}


class OutrankingRecord(Record):
    def sections(self, model: ValueModel | None) -> Iterator[WorkingSection]:
        yield WorkingSection("outranking", OUTRANKING_TITLE, outranking_calculation(self.session, model))

    def document(self, model: ValueModel) -> dict[str, object]:
        outranking = outranking_so_far(self.session, model)
        return {"outranking": outranking_document(outranking)} if outranking else {}

    def rows(self, model: ValueModel) -> Iterable[tuple[str, str, str, Fraction]]:
        outranking = outranking_so_far(self.session, model)
        return outranking_rows(outranking) if outranking else []

    def unfinished(self) -> list[Unfinished]:
        return [Unfinished("outranking", each.status, each.text) for each in obstacles(self.session)]

    def check_view(self) -> Blocks:
        blocks: Blocks = [
            Hanging.assemble(status_mark(each.status), " ", plain(f"{TITLE}: {each.text}"))
            for each in obstacles(self.session)
        ]
        if not blocks:
            return [Text.assemble(status_mark(Status.DONE), f" {TITLE}")]
        voting = self.session.outranking.voting
        if voting and not voting.table.draft and not voting.table.consistent:
            ranked = as_weights(self.session, voting)
            blocks += [Text(), *conflict_view(ranked, WEIGHTS), heading("  The smallest repairs:")]
            blocks += chain(*repairs_view(ranked, WEIGHTS, smallest_repairs(voting.table)).values())
        return blocks


def share_text(share: Fraction | float, places: int = 1) -> str:
    return f"{short(100 * share, places)}%"


def majority_text(majority: Fraction) -> str:
    return f"{number_text(100 * majority)}%"


def outranking_calculation(session: Session, model: ValueModel | None) -> Blocks:
    said = session.outranking
    if model and (outranking := outranking_so_far(session, model)):
        blocks = _finished(session, outranking)
    else:
        blocks = [plain(each.text) for each in stated_answers(session.outranking, session.criteria)]
        blocks += [warning(each.text) for each in obstacles(session)]
    blocks += _ranking(session)
    if said.note:
        blocks.append(prose(f"Note: {said.note}", "italic"))
    return blocks


def _finished(session: Session, outranking: Outranking) -> Blocks:
    blocks: Blocks = [
        Text(
            "A ship that no rule decides passes a boundary ship if the criteria on which it is as good have "
            f"{majority_text(outranking.majority)} of the say, and none vetoes."
        ),
        Text(),
        _parameters(outranking),
        Text(
            "In value points below a boundary: up to q is as good, from p is worse, and from v is a veto.",
            QUIET,
        ),
    ]
    for criterion in outranking.weighted:
        blocks += map(plain, _stated_levels(session, criterion))
    if notice := weights_notice(session):
        blocks.append(warning(notice))
    return blocks


def _parameters(outranking: Outranking) -> Table:
    boundaries = [_BOUNDARY_HEADERS[line] for line in outranking.boundaries]
    table = new_table("criterion", *boundaries, "say", "q", "p", "v", numeric_from=1 + len(boundaries))
    for each in outranking.weighted:
        limits = outranking.thresholds[each.code]
        table.add_row(
            plain(each.name),
            *(plain(each.label(ship[each.code])) for ship in outranking.boundaries.values()),
            fixed(outranking.weights[each.code], 4),
            short(limits.q),
            short(limits.p),
            "none" if limits.v is None else short(limits.v),
        )
    return table


def _stated_levels(session: Session, criterion: Criterion) -> Iterator[str]:
    limits = session.outranking.limits_on(criterion.code)
    if limits.tolerated is not None:
        yield f"{criterion.name}: q and p follow from tolerating “{criterion.label(limits.tolerated)}”."
    if limits.veto is not None:
        yield f"{criterion.name}: v follows from the veto on “{criterion.label(limits.veto)}”."


def _ranking(session: Session) -> Blocks:
    voting = session.outranking.voting
    if voting is None:
        return []
    ranked = as_weights(session, voting)
    table = voting.table
    order = " < ".join(ranked.rank_label(WEIGHTS, rank) for rank in range(table.top + 1))
    lead = "Proposed order" if table.draft else "Order"
    blocks: Blocks = [Text(), plain(f"{lead} by say, least first: {order}")]
    blocks += [plain(judgment_text(ranked, WEIGHTS, each)) for each in table.judgments]
    if voting.z:
        blocks.append(Text(f"The top criterion has z = {number_text(voting.z)} times the bottom one's say."))
    return blocks


def outranking_rows(outranking: Outranking) -> Iterator[tuple[str, str, str, Fraction]]:
    """A quantity, a criterion, a level and a number. A boundary's number is the value of its level."""
    yield "majority", "", "", outranking.majority
    for line, ship in outranking.boundaries.items():
        for code, worth in outranking.functions.items():
            yield f"boundary_{line}", code, level_text(ship[code]), worth(ship[code])
    for code, limits in outranking.thresholds.items():
        yield "outranking_weight", code, "", outranking.weights[code]
        yield "q", code, "", limits.q
        yield "p", code, "", limits.p
        if limits.v is not None:
            yield "v", code, "", limits.v


def _for_json(value: Level | None) -> str | float | None:
    if isinstance(value, Fraction):
        return float(value)
    return value


def outranking_document(outranking: Outranking) -> dict[str, object]:
    document: dict[str, object] = {"majority": float(outranking.majority)}
    for line, ship in outranking.boundaries.items():
        document[f"boundary_{line}"] = {code: _for_json(level) for code, level in ship.items()}
    document["weights"] = {code: float(weight) for code, weight in outranking.weights.items()}
    document["thresholds"] = {
        code: {"q": float(each.q), "p": float(each.p), "v": _for_json(each.v)}
        for code, each in outranking.thresholds.items()
    }
    return document


def tolerance_sentence(criterion: Criterion, limits: Limits, boundary: Level) -> str:
    """Empty where nothing is tolerated."""
    lead = f"On {criterion.name},"
    own = f"“{criterion.label(boundary)}”"
    if limits.tolerated is not None:
        return f"{lead} “{criterion.label(limits.tolerated)}” is still as good as {own}."
    parts = []
    if limits.q:
        parts.append(f"does not matter up to {_points(limits.q)}")
    if limits.p and limits.p != limits.q:
        parts.append(f"counts in full only from {_points(limits.p)}")
    if not parts:
        return ""
    return f"{lead} falling short of {own} {', and '.join(parts)}."


def veto_sentence(criterion: Criterion, limits: Limits) -> str:
    """Empty where there is no veto."""
    lead = f"On {criterion.name}, nothing can make up for"
    if limits.veto is not None:
        return f"{lead} “{criterion.label(limits.veto)}” or worse."
    if limits.v is not None:
        return f"{lead} falling {_points(limits.v)} or more short of the boundary ship."
    return ""


def _points(number: Fraction) -> str:
    return f"{number_text(number)} points in 100"
