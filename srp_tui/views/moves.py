"""What a changed answer did to the fleet."""

from rich.text import Text

from srp_tui.core.wording import counted
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.moves import Counts, Moves
from srp_tui.views.results import more_text, names_table, risk_text
from srp_tui.views.text import Blocks, heading


def moves_text(moves: Moves) -> str:
    """'6 more ships are high risk, 47 → 53.'"""
    moved = len(moves.moved)
    is_sure = not any(moves.uncertain)
    if not moved and is_sure:
        return "No ship changes category."
    if not moved:
        return f"No ship's category or range changes; {moves.uncertain.after:,} still uncertain."
    surely = "" if is_sure else "surely "
    headlines = (
        (f"{surely}high risk", moves.high),
        (f"{surely}low risk", moves.low),
        ("uncertain", moves.uncertain),
    )
    for what, counts in headlines:
        difference = abs(counts.after - counts.before)
        if difference == moved:
            return f"{_difference_text(what, counts)}."
        if difference:
            return f"{_difference_text(what, counts)}; {moved:,} move in all."
    verb = "moves" if moved == 1 else "move"
    return f"{counted(moved, 'ship')} {verb}, but {surely}high risk stays at {moves.high.after:,}."


def _difference_text(what: str, counts: Counts) -> str:
    difference = abs(counts.after - counts.before)
    way = "more" if counts.after > counts.before else "fewer"
    ships = "ship is" if difference == 1 else "ships are"
    return f"{difference:,} {way} {ships} {what}, {counts.before:,} → {counts.after:,}"


def moves_view(moves: Moves, fleet: Fleet, limit: int) -> Blocks:
    blocks: Blocks = [heading(moves_text(moves))]
    shown = moves.moved.head(limit)
    if shown.is_empty():
        return blocks
    columns = [
        ("risk before", [risk_text(*ends) for ends in shown.select("best_before", "worst_before").rows()]),
        ("risk now", [risk_text(*ends) for ends in shown.select("best", "worst").rows()]),
    ]
    table = names_table(fleet, shown["row"].to_list(), columns)
    return [*blocks, Text(), table, *more_text(len(shown), len(moves.moved), "")]
