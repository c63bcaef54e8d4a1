"""Where the model and the SRP part, in a few patterns."""

from rich.text import Text

from srp_tui.core.levels import level_text
from srp_tui.core.model.criteria import find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.session.paper import impossibilities
from srp_tui.core.wording import counted, listed
from srp_tui.features.departures.method import Condition, Departures, Pattern
from srp_tui.fleet.possible_ships import OLDEST
from srp_tui.regimes.regime import Regime
from srp_tui.views.reasons import decision_text, profiles_text, value_text
from srp_tui.views.results import count_table, percent
from srp_tui.views.text import QUIET, Blocks, Hanging, heading, plain


def condition_text(condition: Condition) -> str:
    criterion = condition.criterion
    levels = condition.levels
    if not criterion.continuous:
        others = [level for level in criterion.levels if level not in levels]
        if len(others) == 1 and len(levels) > 1:
            return f"anything but {criterion.phrase(others[0])}"
        return listed(map(criterion.phrase, levels), "or")
    if condition.from_first:
        text = f"{criterion.amount(level_text(levels[-1]))} or less"
    else:
        text = f"{criterion.amount(level_text(levels[0]))} or more"
    return text if criterion.descriptions else f"{criterion.name} {text}"


def _pattern_view(model: Model, regime: Regime, pattern: Pattern) -> Blocks:
    share = percent(pattern.departing, pattern.matching)
    conditions = "; ".join(map(condition_text, pattern.conditions)) or "any levels"
    ships = counted(pattern.departing, "ship")
    example = f"For example: {_example_text(model, regime, pattern)}."
    return [
        Hanging.assemble(f"• {share} of those with: ", plain(conditions, "bold"), f" ({ships})"),
        Hanging.assemble("  ", plain(example, QUIET)),
    ]


def _example_text(model: Model, regime: Regime, pattern: Pattern) -> str:
    ship = pattern.example
    criteria = (*regime.criteria, *model.criteria)
    levels = ", ".join(find_criterion(criteria, code).phrase(level) for code, level in ship.items())
    return f"{levels}: value {value_text(model.value(ship), model)}, {counted(regime.points(ship), 'point')}"


def headline(departures: Departures) -> str:
    tally = departures.tally
    return (
        f"The model and the official profile (SRP) part on {percent(tally.differing or 0, tally.total)} "
        f"of {tally.total:,} possible ships."
    )


def departures_view(departures: Departures) -> Blocks:
    model = departures.model
    regime = departures.regime
    numbers = f"at each whole age from 0 to {OLDEST}"
    if any(model.thresholds(each.code) for each in model.criteria):
        numbers += " and on both sides of each rule's threshold"
    left_out = ""
    if impossibilities(regime.added_to(model.criteria)):
        left_out = ", except that no ship is detained without being inspected"
    blocks: Blocks = [
        heading(headline(departures)),
        Text(
            f"Every combination of levels, {numbers}, counts once{left_out}. "
            "These are possible ships, not a real fleet, in which most of them are rare.",
            QUIET,
        ),
        Text(),
        count_table(departures.tally),
    ]
    for kind in departures.kinds:
        verdicts = (
            f"{kind.decided_by.category.risk} risk for the model, {kind.profile.category.risk} for the SRP"
        )
        ruled = "" if kind.decided_by.is_rule else " that no rule decides"
        lead = (
            f"In the model, {decision_text(model, kind.decided_by)}. "
            f"Among the SRP's ships of {profiles_text([kind.profile])}{ruled}, this is so for:"
        )
        blocks += [Text(), heading(f"{counted(kind.ships, 'ship')}: {verdicts}"), plain(lead)]
        for pattern in kind.patterns:
            blocks += _pattern_view(model, regime, pattern)
    return blocks


def departures_document(departures: Departures) -> dict[str, object]:
    return {
        "possible_ships": departures.tally.total,
        "differing": departures.tally.differing,
        "counts": departures.frame().to_dicts(),
        "patterns": [
            {
                "category": kind.decided_by.category,
                "srp": kind.profile,
                "decided_by": kind.decided_by,
                "conditions": {
                    each.criterion.code: list(map(level_text, each.levels)) for each in pattern.conditions
                },
                "ships": pattern.departing,
                "matching": pattern.matching,
                "example": {code: level_text(level) for code, level in pattern.example.items()},
            }
            for kind in departures.kinds
            for pattern in kind.patterns
        ],
    }
