"""How many ships are certain although facts are unknown, and what would settle the others."""

from collections.abc import Sequence

from rich.table import Table
from rich.text import Text

from srp_tui.core.wording import counted
from srp_tui.fleet.certainty import Certainty, Extremes, Gain
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.regimes.regime import PROFILES
from srp_tui.views.text import CATEGORY_STYLES, QUIET, Blocks, heading, new_table, plain

_ENTRIES_SHOWN = 8
_SHOWN_IN_A_NOTICE = 4


def range_text(names: Sequence[str], best: int, worst: int) -> str:
    if best == worst:
        return names[best]
    return f"{names[best]}–{names[worst]}"


def certain_text(certainty: Certainty) -> str:
    text = f"The category is certain for {certainty.certain:,} of {counted(certainty.total, 'ship')}"
    if certainty.certain_profiles is None:
        return f"{text}."
    return f"{text}, and the SRP for {certainty.certain_profiles:,}."


def differences_text(certainty: Certainty) -> str:
    if certainty.certain_profiles is None:
        return ""
    return f"They surely differ on {certainty.differing:,}, and may on {certainty.perhaps_differing:,} more."


def range_table(certainty: Certainty) -> Table:
    """Ships by the range of their category, and of their profile."""
    rows = sorted({categories for categories, _ in certainty.ships}, key=_from_low_to_high)
    columns = sorted({profiles for _, profiles in certainty.ships if profiles}, key=_from_low_to_high)
    headers = [range_text(PROFILES, *each) for each in columns]
    corner = "model ╲ SRP" if columns else "model"
    view = new_table(corner, *headers, "ships")
    for categories in rows:
        counts = [certainty.ships[categories, profiles] for profiles in columns]
        total = sum(counts) or certainty.ships[categories, None]
        view.add_row(_category_label(categories), *(f"{count:,}" for count in (*counts, total)))
    return view


def settling_view(certainty: Certainty) -> Blocks:
    if not certainty.facts:
        return []
    view = new_table("to find out", "settles", "may settle", "unknown for")
    for name, gain in _facts(certainty) + _entries(certainty)[:_ENTRIES_SHOWN]:
        view.add_row(plain(name), *(f"{count:,}" for count in gain))
    legend = "Settles: whatever the answer is. May settle: depending on the answer."
    blocks: Blocks = [
        heading(f"What would settle the other {counted(certainty.total - certainty.certain, 'ship')}"),
        view,
        Text(legend, QUIET),
    ]
    if len(certainty.entries) > _ENTRIES_SHOWN:
        blocks.append(Text(f"In all, {len(certainty.entries):,} entries of the lists are awaited.", QUIET))
    return blocks


def certainty_notices(certainty: Certainty | None) -> list[str]:
    """The same in a few sentences, for output that has no tables."""
    if certainty is None:
        return []
    notices = [f"{certain_text(certainty)} {differences_text(certainty)}".strip()]
    for what, gains in (("facts", _facts(certainty)), ("list entries", _entries(certainty))):
        if gains:
            first = "; ".join(f"{name}: {gain_text(gain)}" for name, gain in gains[:_SHOWN_IN_A_NOTICE])
            notices.append(f"The {what} that would settle the most others: {first}.")
    return notices


def left_out_text(whole: Fleet) -> str | None:
    """What must be said of an analysis that used `whole.complete`."""
    sentences = filter(None, [_left_out_ships_text(whole.complete), srp_left_out_text(whole)])
    return " ".join(sentences) or None


def srp_left_out_text(whole: Fleet) -> str | None:
    if whole.distinct_ships.has_srp and not whole.complete.distinct_ships.has_srp:
        return "The SRP is left out, as some facts that only it needs are unknown."
    return None


def _left_out_ships_text(used: Fleet) -> str | None:
    if not used.left_out:
        return None
    whole = counted(len(used) + used.left_out, "ship")
    return f"Left out, for their unknown facts: {used.left_out:,} of {whole}."


def with_left_out(verdict: str, used: Fleet) -> str:
    """A verdict on some of a fleet's ships says how many others there are."""
    return " ".join(filter(None, [verdict, _left_out_ships_text(used)]))


def ships_text(used: Fleet) -> str:
    return counted(len(used), "fully known ship" if used.left_out else "ship")


def changing_text(changing: int, used: Fleet) -> str:
    if not changing:
        return "No fully known ship changes category" if used.left_out else "No ship changes category"
    verb = "changes" if changing == 1 else "change"
    return f"{changing:,} of {ships_text(used)} {verb} category"


def _from_low_to_high(extremes: Extremes) -> tuple[int, int]:
    best, worst = extremes
    return best + worst, worst


def _category_label(extremes: Extremes) -> Text:
    best, worst = (CATEGORIES[index] for index in extremes)
    if best is worst:
        return Text(f"{best} {best.risk} risk", CATEGORY_STYLES[best])
    return Text(f"{best}–{worst} uncertain")


def _facts(certainty: Certainty) -> list[tuple[str, Gain]]:
    return [(each.title, gain) for each, gain in certainty.facts]


def _entries(certainty: Certainty) -> list[tuple[str, Gain]]:
    return [(f'{entry.section.noun} "{entry.name}"', gain) for entry, gain in certainty.entries]


def gain_text(gain: Gain) -> str:
    if gain.settles:
        return f"settles {gain.settles:,}"
    if gain.may_settle:
        return f"may settle {gain.may_settle:,}"
    return f"unknown for {gain.lacking:,}, but not enough alone"
