"""Card tables, their conflicts and their repairs."""

from collections.abc import Sequence
from fractions import Fraction
from string import ascii_uppercase

from attrs import evolve
from rich.table import Table
from rich.text import Text

from srp_tui.core.cards.repairs import Repair
from srp_tui.core.cards.table import CardTable, Item, Pair, Stretch
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.numbers import short
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.session import Session, judgment_text
from srp_tui.core.wording import count_text, counted
from srp_tui.views.text import ACCENT, BAD, QUIET, Blocks, Hanging, new_table, plain

LEGEND = "Bold counts were stated; (counts) follow from them."
NO_REPAIR = "No repair was found before the search was cut short: too many answers clash. Ask some again."
_CUT_SHORT = "The search was cut short, so a gentler repair may exist."


def cell_text(table: CardTable, pair: Pair) -> Text:
    """A stated count in bold, a derived one in brackets, and one that clashes with a cross."""
    said = [each for each in table.judgments if table.pair_of(each) == pair]
    if said:
        counts = "/".join(count_text(each.low, each.high) for each in said)
        if table.conflict and set(said) & set(table.conflict.judgments):
            return Text(f"✗{counts}", f"bold {BAD}")
        return Text(counts, "bold")
    if not table.consistent:
        return Text("·", QUIET)
    return Text(f"({count_text(*table.cards(pair))})")


def rank_letter(rank: int) -> str:
    """A short name for a rank. A number would be taken for a count."""
    return "A" * (rank // 26) + chr(ord("A") + rank % 26)


def comparison_table(session: Session, name: str) -> Table:
    """The paper's table: blank cards from each row up to each column."""
    table = session.tables[name]
    view = new_table("from, up to", *map(rank_letter, range(1, table.top + 1)))
    for worse in range(table.top + 1):
        blanks = [Text() for _ in range(worse)]
        cells = [cell_text(table, (worse, better)) for better in range(worse + 1, table.top + 1)]
        view.add_row(plain(f"{rank_letter(worse)}  {session.rank_label(name, worse)}"), *blanks, *cells)
    return view


def conflict_view(session: Session, name: str) -> Blocks:
    """The judgments that clash, and their arithmetic."""
    conflict = session.tables[name].conflict
    assert conflict is not None

    def line(stretch: Stretch) -> Text:
        if stretch.judgment:
            said = judgment_text(session, name, stretch.judgment)
        else:
            worse, better = (session.rank_label(name, rank) for rank in stretch.pair)
            said = f"{better} → {worse}: ranked apart"
        return Hanging.assemble("  • ", plain(f"{said}, so {bound(stretch)}{counted(stretch.units, 'step')}"))

    def bound(*side: Stretch) -> str:
        if all(each.judgment and each.judgment.low == each.judgment.high for each in side):
            return ""
        return "at most " if side[0] in conflict.shorter else "at least "

    def total(side: Sequence[Stretch]) -> str:
        steps = counted(sum(each.units for each in side), "step")
        if len(side) <= 1:
            return f"{bound(*side)}{steps}"
        terms = " + ".join(str(each.units) for each in reversed(side))
        return f"{bound(*side)}{terms} = {steps}"

    return [
        Text.assemble(
            ("✗ ", f"bold {BAD}"), ("These answers cover the same ground, but do not add up.", "bold")
        ),
        Text(f"  One way it is {total(conflict.shorter)}:"),
        *map(line, conflict.shorter[::-1]),
        Text(f"  The other way it is {total(conflict.longer)}:"),
        *map(line, conflict.longer[::-1]),
    ]


def repairs_view(session: Session, name: str, repairs: Sequence[Repair]) -> dict[str, list[Text]]:
    """Each repair's lines, by its letter."""
    lettered = zip(ascii_uppercase, repairs, strict=False)
    found = {letter: _repair_lines(session, name, repair, letter) for letter, repair in lettered}
    return found or {"": [Text(NO_REPAIR)]}


def _repair_lines(session: Session, name: str, repair: Repair, letter: str) -> list[Text]:
    lines: list[Text] = []
    for change in repair_changes(session, name, repair):
        lead = Text("    ") if lines else Text(f"  {letter} ", f"bold {ACCENT}")
        lines.append(Hanging.assemble(lead, plain(change)))
    return [*lines, plain(f"    {repair_effect(session, name, repair)}", QUIET)]


def repair_changes(session: Session, name: str, repair: Repair) -> list[str]:
    lines = []
    for change in repair.changes:
        now = evolve(change.before, low=change.count, high=change.count)
        was = count_text(change.before.low, change.before.high, " to ")
        lines.append(f"{judgment_text(session, name, now)}, not {was}")
    return lines


def repair_effect(session: Session, name: str, repair: Repair) -> str:
    """What the values are after it, and any doubt that it is among the gentlest."""
    values = _values_after(session, name, repair)
    if repair.cut_short:
        return f"{values}. {_CUT_SHORT}"
    return values


def _values_after(session: Session, name: str, repair: Repair) -> str:
    session = session.with_table(name, repair.table)
    table = session.tables[name]
    if not table.complete or (name != WEIGHTS and not session.scales[name].has_swing):
        return "values follow once the open gaps are answered"
    numbers: dict[Item, Fraction]
    if name != WEIGHTS:
        what = "values"
        numbers = dict(ValueFunction.of(session.scales[name]).values)
    elif model := value_model_so_far(session):
        what = "weights in %"
        numbers = {code: 100 * each for code, each in model.weights.items()}
    else:
        what = "each ship's steps above the last"
        numbers = {code: table.positions[rank] for code, rank in table.ranks.items()}
    safest_first = [short(numbers[rank[0]], 1) for rank in reversed(table.order)]
    return f"{what}, safest first: {', '.join(safest_first)}"
