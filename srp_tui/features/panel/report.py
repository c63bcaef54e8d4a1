"""Where a panel's model lies among its members' own."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from attrs import frozen

from srp_tui.core.cards.shares import mean
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import fixed, short
from srp_tui.core.session.marks import statuses
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Panel, Session, Step, Task
from srp_tui.core.wording import counted, listed
from srp_tui.features.panel.agreement import model_of
from srp_tui.features.panel.record import dissent_title
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.views.report_parts import (
    Caveat,
    Concern,
    Findings,
    ReportPart,
)

_NAMED = 4


class Spread(NamedTuple):
    """One quantity in each member's model and in the panel's. A model need not have it."""

    label: str
    members: list[Fraction | None]
    ours: Fraction | None
    places: int = 1
    group: str = ""

    @property
    def given(self) -> list[Fraction]:
        return [number for number in self.members if number is not None]

    @property
    def side(self) -> str:
        """Where the panel stands, if that is beyond every member."""
        if self.ours is None or not self.given:
            return ""
        if self.ours > max(self.given):
            return "above"
        if self.ours < min(self.given):
            return "below"
        return ""

    @property
    def mean(self) -> Fraction | None:
        return mean(self.given) if self.given else None

    def text(self, number: Fraction | None) -> str:
        if number is None:
            return "–"
        if self.places:
            return short(number, self.places)
        return f"{int(fixed(number, 0)):,}"

    def cell(self, number: Fraction | None) -> str:
        """In a column, all have the same decimals."""
        if number is not None and self.places:
            return fixed(number, self.places)
        return self.text(number)


@frozen
class SpreadChart:
    title: str
    words: str
    rows: list[Spread]

    @property
    def ends(self) -> tuple[int, int]:
        """Of the axis: from 0 or below, to a whole number."""
        numbers = [number for row in self.rows for number in (*row.given, row.ours or 0)]
        return floor(min(0, *numbers)), ceil(max(1, *numbers))

    def percent(self, number: Fraction) -> str:
        low, high = self.ends
        return f"{short(100 * (number - low) / (high - low))}%"


class ShownDissent(NamedTuple):
    title: str
    reasons: str


@frozen
class PanelPage:
    names: list[str]
    headline: str
    charts: list[SpreadChart]
    dissents: list[ShownDissent]


def report_part(findings: Findings, progress: Progress) -> ReportPart:
    panel = findings.session.panel
    assert panel is not None
    caveats = list(_caveats(findings.session, panel))
    return ReportPart(caveats=caveats, template="panel/report.html", data=_page(findings, panel))


def _caveats(session: Session, panel: Panel) -> Iterator[Caveat]:
    dissents = panel.dissents
    if len(dissents) == 1:
        yield Caveat(Concern.CONTRADICTED, f"{dissent_title(session, dissents[0])}.")
    elif dissents:
        yield Caveat(Concern.CONTRADICTED, f"The signed page records {len(dissents)} dissents by members.")
    if statuses(session).get(Step(Task.PAIRS)) is Status.OPEN:
        yield Caveat(Concern.OPEN, "A member named a pair of weaknesses, and the panel gave no answer on it.")


def _page(findings: Findings, panel: Panel) -> PanelPage:
    session = findings.session
    ours = findings.classified.model
    models = [model_of(member) for member in panel.members]
    theirs = [Classified(findings.classified.fleet, model) for model in models]
    charts = [
        _fleet(findings.classified, theirs, panel.names),
        _weights(session, ours, models),
        _trade_off(ours, models),
        _lines(ours, models),
        _values(session, ours, models),
    ]
    return PanelPage(
        names=panel.names,
        headline=_headline(charts[0].rows[0], findings.classified),
        charts=charts,
        dissents=[ShownDissent(dissent_title(session, each), each.reasons) for each in panel.dissents],
    )


def _range(row: Spread) -> str:
    low = row.text(min(row.given))
    high = row.text(max(row.given))
    if low == high:
        return low
    return f"{low} to {high}"


def _headline(high: Spread, classified: Classified) -> str:
    certain = " for certain" if classified.fleet.has_unknowns else ""
    ships = counted(int(high.ours or 0), "ship")
    return f"The panel's model makes {ships} high risk{certain}. Its members' own make it {_range(high)}."


def _verdict(rows: Sequence[Spread], noun: str) -> str:
    """Whether the panel keeps within its members' range."""
    parts = []
    for side in ("above", "below"):
        labels = [f"{row.group} {row.label}".strip() for row in rows if row.side == side]
        if len(labels) > _NAMED + 1:
            labels[_NAMED:] = [f"{len(labels) - _NAMED} more"]
        if labels:
            parts.append(f"{side} every member on {listed(labels)}")
    if not parts:
        return f"Every {noun} of the panel's lies within its members' range."
    return f"The panel is {', and '.join(parts)}."


def _fleet(ours: Classified, theirs: Sequence[Classified], names: Sequence[str]) -> SpreadChart:
    def ships(classified: Classified, category: int) -> Fraction:
        return Fraction(int(ours.fleet.sizes.filter(classified.scores["category"] == category).sum()))

    rows = []
    for index, category in reversed(list(enumerate(CATEGORIES))):
        counts: list[Fraction | None] = [ships(each, index) for each in theirs]
        rows.append(Spread(f"{category.risk} risk", counts, ships(ours, index), places=0))
    apart = []
    for name, each in zip(names, theirs, strict=True):
        differing = ours.fleet.sizes.filter(each.scores["category"] != ours.scores["category"]).sum()
        apart.append(f"{differing:,} for {name}")
    words = f"{_verdict(rows, 'count')} Ships that a member's own model sorts otherwise: {listed(apart)}."
    if overturned := _overturned(ours, theirs):
        words += f" On {counted(overturned, 'ship')} the members all agree, and the panel goes against them."
    if ours.fleet.has_unknowns:
        words += " A ship counts only where its risk is certain."
    return SpreadChart("How the fleet falls, in ships", words, rows)


def _overturned(ours: Classified, theirs: Sequence[Classified]) -> int:
    first = theirs[0].scores["category"]
    against = first != ours.scores["category"]
    for each in theirs[1:]:
        against &= each.scores["category"] == first
    return int(ours.fleet.sizes.filter(against).sum())


def _weights(session: Session, ours: Model, models: Sequence[Model]) -> SpreadChart:
    rows = []
    for code in sorted(ours.weights, key=lambda code: -ours.weights[code]):
        weights: list[Fraction | None] = [100 * model.weights[code] for model in models]
        rows.append(Spread(session.criterion(code).name, weights, 100 * ours.weights[code]))
    words = _verdict(rows, "weight")
    widest = max(rows, key=lambda row: max(row.given) - min(row.given))
    if len(set(widest.given)) > 1:
        words += f" The members were furthest apart on {widest.label}: {_range(widest)}%."
    return SpreadChart("What matters most, in % of the score", words, rows)


def _trade_off(ours: Model, models: Sequence[Model]) -> SpreadChart:
    row = Spread("times as much", [model.z for model in models], ours.z, places=2)
    words = (
        f"For the panel it counts {row.text(ours.z)} times as much, and for its members {_range(row)} times."
    )
    return SpreadChart("The top criterion against the last, in each one's own ranking", words, [row])


def _lines(ours: Model, models: Sequence[Model]) -> SpreadChart:
    high = Spread("high risk at or below", [model.lambda_23 for model in models], ours.lambda_23, places=2)
    low = Spread("low risk above", [model.lambda_12 for model in models], ours.lambda_12, places=2)
    words = (
        f"The panel draws the high-risk line at {high.text(high.ours)}, and its members at {_range(high)}. "
        "Each line is on its own model's scores."
    )
    rows = [high]
    if low.given or low.ours is not None:
        rows.append(low)
    return SpreadChart("Where the lines lie", words, rows)


def _values(session: Session, ours: Model, models: Sequence[Model]) -> SpreadChart:
    rows = []
    for criterion in session.weighted:
        code = criterion.code
        for level in reversed(session.scales[code].table.ranks):
            values: list[Fraction | None] = [model.functions[code](level) for model in models]
            value = ours.functions[code](level)
            if set(values) != {value}:
                rows.append(Spread(f"“{criterion.label(level)}”", values, value, group=criterion.name))
    words = "The panel and all its members give every level the same worth."
    if rows:
        words = f"{_verdict(rows, 'value')} Levels on which all agree are left out."
    return SpreadChart("What each level is worth, from 0 (poor) to 100 (good)", words, rows)
