"""Values and weights, as bars and curves of block characters."""

from collections.abc import Sequence
from fractions import Fraction

from rich.text import Text

from srp_tui.core.cards.table import CardTable, neighbours, next_pair
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.numbers import fixed, number_text, short
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.pair_repairs import z_in_conflict
from srp_tui.core.session.progress import table_problem, z_of
from srp_tui.core.session.session import Session
from srp_tui.core.wording import steps_text
from srp_tui.views.text import ACCENT, HEIGHTS, QUIET, Blocks, bar, fitted, plain

_AXIS = 4
_UNKNOWN = "? not yet known"


def value_bar(share: Fraction, width: int, band: tuple[Fraction, Fraction] | None = None) -> Text:
    """A solid bar or, with a band, solid as far as is sure and shaded as far as is possible."""
    if band is None or band[0] == band[1]:
        return fitted(Text(bar(share, width), ACCENT), width)
    sure, middle, possible = (round(each * width) for each in (band[0], share, band[1]))
    beyond = possible - middle
    if middle == sure:
        beyond = max(beyond, 1)  # However narrow the band is, some shade shows it.
    return fitted(Text("█" * sure + "▒" * (middle - sure) + "░" * beyond, ACCENT), width)


def is_valued(session: Session, code: str) -> bool:
    """Whether a scale gives values, or will once its order is confirmed."""
    table = session.tables[code]
    return table.consistent and table.complete and session.scales[code].has_swing


def is_answered(table: CardTable) -> bool:
    """Whether no gap is still to be asked. One wide answer bounds the ranks inside it, but places none."""
    return table.consistent and next_pair(table) is None


def has_shape(session: Session, code: str) -> bool:
    return is_valued(session, code) and is_answered(session.tables[code])


def level_bars(session: Session, code: str, width: int) -> list[Text]:
    """A bar for each rank of a valued scale, the best first."""
    table = session.tables[code]
    between = session.scales[code].reference_ranks
    bands = [table.band(rank, between) for rank in range(table.top + 1)]
    least = bands[0][0]
    size = bands[-1][1] - least
    bars = []
    for rank, (low, high) in enumerate(bands):
        share = (table.share(rank, between) - least) / size
        bars.append(value_bar(share, width, ((low - least) / size, (high - least) / size)))
    return bars[::-1]


def worth_text(session: Session, code: str, rank: int) -> str:
    """A rank's value; with ranges, the least and the most that it could be."""
    if not is_valued(session, code):
        return ""
    low, high = session.tables[code].band(rank, session.scales[code].reference_ranks)
    return "–".join(dict.fromkeys([fixed(100 * low, 0), fixed(100 * high, 0)]))


def scale_chart(session: Session, code: str, width: int, height: int, marked: Sequence[Level] = ()) -> Blocks:
    """What each level is worth: a curve for a number, and bars for named levels."""
    table = session.tables[code]
    if not table.consistent:
        return [Text("No values while some answers clash.", QUIET)]
    if not has_shape(session, code):
        return _gaps_so_far(session, code, width)
    if session.criterion(code).continuous:
        return [*curve(session, code, width, min(height, 18), marked)]
    lines: Blocks = []
    bars = level_bars(session, code, width - 7)
    for rank, drawn in zip(reversed(range(table.top + 1)), bars, strict=True):
        label = plain(session.rank_label(code, rank))
        worth = worth_text(session, code, rank)
        if height >= 2 * (table.top + 1):
            lines += [fitted(label, width), Text.assemble(fitted(drawn, width - 7), worth.rjust(7))]
            if height >= 3 * (table.top + 1):
                lines.append(Text())
        else:
            lines.append(Text.assemble(fitted(label, width - 7), worth.rjust(7)))
    return lines


def _gaps_so_far(session: Session, code: str, width: int) -> Blocks:
    """Every value hangs on every gap. So until all are answered, only the gaps themselves are drawn."""
    table = session.tables[code]
    cards = {pair: table.cards(pair) for pair in reversed(neighbours(table))}
    known = {
        pair: (fewest, most)
        for pair, (fewest, most) in cards.items()
        if most is not None and (fewest == most or table.stated(pair))
    }
    widest = max((most + 1 for _, most in known.values()), default=1)
    lines: Blocks = [Text("No values yet. The gaps so far:", QUIET), Text()]
    for worse, better in cards:
        name = f"{session.rank_label(code, better)} → {session.rank_label(code, worse)}"
        drawn = Text(_UNKNOWN, QUIET)
        if (worse, better) in known:
            fewest, most = known[worse, better]
            low = Fraction(fewest + 1, widest)
            high = Fraction(most + 1, widest)
            drawn = value_bar((low + high) / 2, width // 2, (low, high)) + f" {steps_text(fewest, most)}"
        lines += [fitted(plain(name), width), drawn]
    return lines


def curve(session: Session, code: str, width: int, height: int, marked: Sequence[Level] = ()) -> list[Text]:
    """A continuous scale, which has a shape, from its least number to its greatest."""
    table = session.tables[code]
    positions = table.positions
    function = ValueFunction({level: Fraction(positions[rank]) for level, rank in table.ranks.items()})
    first = function.breakpoints[0]
    last = function.breakpoints[-1]
    columns = max(width - _AXIS, 2)
    rows = max(height - 2, 1)
    numbers = [first + (last - first) * Fraction(column, columns - 1) for column in range(columns)]
    eighths = [1 + round(function(number) / positions[-1] * (8 * rows - 1)) for number in numbers]
    lines = []
    for row in reversed(range(rows)):
        line = Text(_axis_label(session, code, row, rows).rjust(_AXIS - 1) + "│", QUIET)
        glyphs = "".join(HEIGHTS[min(max(each - 8 * row, 0), 8)] for each in eighths)
        lines.append(Text.assemble(line, (glyphs, ACCENT)))
    return lines + _number_axis(function, columns, marked)


def _axis_label(session: Session, code: str, row: int, rows: int) -> str:
    if row not in (0, rows - 1):
        return ""
    values = ValueFunction.of(session.scales[code]).values.values()
    value = min(values) if row == 0 else max(values)
    return short(value, 0)[: _AXIS - 1]


def _number_axis(function: ValueFunction, columns: int, marked: Sequence[Level]) -> list[Text]:
    points = function.breakpoints

    def column_of(number: Level) -> int:
        share = (Fraction(number) - points[0]) / (points[-1] - points[0])
        return min(max(round(share * (columns - 1)), 0), columns - 1)

    ticks = ["─"] * columns
    labels = [" "] * columns
    for point in (points[-1], *points[:-1]):
        ticks[column_of(point)] = "┬"
        text = number_text(point)
        start = max(min(column_of(point), columns - len(text)), 0)
        if not "".join(labels[max(start - 1, 0) : start + len(text) + 1]).strip():
            labels[start : start + len(text)] = text
    axis = Text(" " * (_AXIS - 1) + "└", QUIET)
    for level in marked:
        ticks[column_of(level)] = "▲"
    axis.append("".join(ticks))
    axis.highlight_words(["▲"], "bold not dim")
    return [axis, fitted(plain(" " * _AXIS + "".join(labels), QUIET), _AXIS + columns)]


def scales_chart(session: Session, width: int) -> Blocks:
    """Each scale's shape in a line, from its safest level to its riskiest."""
    lines: Blocks = []
    most_ranks = max(scale.table.top + 1 for scale in session.scales.values())
    room = min(2 * most_ranks, width // 2)
    for criterion in session.weighted:
        table = session.tables[criterion.code]
        shape = Text("not yet", QUIET)
        if not table_problem(session, criterion.code) and is_answered(table):
            heights = [1 + round(7 * each / table.positions[-1]) for each in reversed(table.positions)]
            shape = Text("".join(HEIGHTS[each] * max(room // len(heights), 1) for each in heights), ACCENT)
        lines.append(Text.assemble(fitted(plain(criterion.name), width - room - 1), " ", fitted(shape, room)))
    return lines


def weights_chart(session: Session, width: int) -> Blocks:
    """Weights once all that they stand on is answered, and until then what is known of them."""
    table = session.weighting.table
    model = value_model_so_far(session)
    if model is None or not is_answered(table):
        return [*ranking_so_far(session, table, width), Text(), Text(_why_no_weights(session), QUIET)]
    names = _names_width(session, width)
    room = min(width - names - 7, 60)
    lines: Blocks = []
    # A pair can take a weight out of its ship's place.
    ranked = list(reversed(table.ranks))
    ranked.sort(key=lambda each: -model.weights[str(each)])
    for item in ranked:
        weight = model.weights[str(item)]
        drawn = value_bar(weight / max(model.weights.values()), room) + f"{fixed(100 * weight, 1):>6}%"
        lines.append(Text.assemble(fitted(plain(session.label(WEIGHTS, item)), names - 1), " ", drawn))
    return lines


def ranking_so_far(session: Session, table: CardTable, width: int) -> Blocks:
    """The cards say how far each criterion lies above the last, but not how much the last one counts."""
    names = _names_width(session, width)
    room = min(width - names - 4, 60)
    has_steps = is_answered(table) and not table.draft
    lines: Blocks = []
    for item, rank in reversed(table.ranks.items()):
        drawn = Text(_UNKNOWN, QUIET)
        if has_steps and rank:
            drawn = Text.assemble(("? + ", QUIET), value_bar(table.share(rank, (0, table.top)), room))
        lines.append(Text.assemble(fitted(plain(session.label(WEIGHTS, item)), names - 1), " ", drawn))
    return lines


def _names_width(session: Session, width: int) -> int:
    return min(max(plain(each.name).cell_len for each in session.weighted) + 1, width // 2)


def _why_no_weights(session: Session) -> str:
    table = session.weighting.table
    if table.draft or not is_answered(table):
        return "The weights need the cards between all the ships, and the trade-off."
    if z_in_conflict(session):
        return "They become weights once the pairs are repaired."
    if isinstance(z_of(session), Fraction):
        return "They become weights once every scale is finished."
    return "Each is the lowest weight plus its bar. The trade-off settles the lowest."
