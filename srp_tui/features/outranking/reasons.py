"""Why the outranking gives a ship its category, and why the model may give it another."""

from collections.abc import Sequence
from fractions import Fraction

from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category, DecidedBy
from srp_tui.core.model.criteria import Criterion, Ship, find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.model.sorting import Line, decide
from srp_tui.core.numbers import short
from srp_tui.core.session.outranking_words import BOUNDARY_NAMES
from srp_tui.core.wording import listed
from srp_tui.features.outranking.method import Optimistic, Outranking, Vote, Zone, concordance, credibility
from srp_tui.features.outranking.record import majority_text, share_text
from srp_tui.features.outranking.second_opinion import SecondOpinion
from srp_tui.fleet.certainty import Extremes
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.views.reasons import model_reason, places_to_tell, rules_reason, srp_reason, value_text
from srp_tui.views.text import BAD, GOOD, WARNING, Blocks, Hanging, heading, new_table, plain, warning

_ZONE_WORDS = {
    Zone.AS_GOOD: ("✓ as good", GOOD),
    Zone.A_LITTLE_WORSE: ("~ a little worse", ""),
    Zone.WORSE: ("- worse", WARNING),
    Zone.NEAR_VETO: ("! near a veto", WARNING),
    Zone.VETO: ("✗ veto", f"bold {BAD}"),
}


def risk_words(extremes: Extremes) -> str:
    return " to ".join(dict.fromkeys(CATEGORIES[end].risk for end in extremes))


def outranking_reason(outranking: Outranking, ship: Ship) -> str:
    decided_by = decide(outranking, ship)
    if decided_by.is_rule:
        return rules_reason(outranking.criteria, outranking.rules, ship)
    if decided_by is DecidedBy.ABOVE_LAMBDA_12:
        return _against(outranking, ship, Line.LOW_RISK)
    reason = _against(outranking, ship, Line.HIGH_RISK)
    if decided_by is DecidedBy.ABOVE_LAMBDA_23 and outranking.rules.is_eligible(ship):
        return f"it passes the boundary ship, but {_against(outranking, ship, Line.LOW_RISK)}"
    return reason


def parting_text(model: Model, outranking: Outranking, ship: Ship) -> str:
    """Why model and outranking part; empty if they agree."""
    ours = model.category(ship)
    theirs = decide(outranking, ship).category
    if ours is theirs:
        return ""
    if Category.C1 in (ours, theirs) and model.rules != outranking.rules:
        return "One of the two goes by the low-risk rules, and the other has a line in their place."
    if theirs > ours:
        return "The model lets its strengths make up for its weaknesses. A vote gives nothing for excelling."
    return "The model charges for every point that it falls short. A vote only counts who is against."


def ship_reasons(opinion: SecondOpinion, row: int) -> Blocks:
    """A line for each of the two methods."""
    fleet = opinion.classified.fleet
    model = opinion.classified.model
    (verdicts,) = opinion.verdicts_at([row])
    ship = fleet.ship(row)
    if lacking := [each.name for each in model.criteria if each.code not in ship]:
        return [
            _verdict("Model", verdicts.model),
            _verdict("Outranking", verdicts.outranking),
            warning(f"That holds however its unknown facts turn out: {listed(lacking)}."),
        ]
    value = value_text(model.value(ship), model)
    return [
        _verdict("Model", verdicts.model, f"at {value}, {model_reason(model, ship)}"),
        _verdict("Outranking", verdicts.outranking, outranking_reason(opinion.outranking, ship)),
    ]


def parting_view(opinion: SecondOpinion, row: int) -> Blocks:
    """Nothing for a ship with unknown facts, or on which no doubt remains."""
    model = opinion.classified.model
    ship = opinion.classified.fleet.ship(row)
    if any(each.code not in ship for each in model.criteria):
        return []
    remarks = [parting_text(model, opinion.outranking, ship), _optimistic_text(opinion.outranking, ship)]
    if words := " ".join(filter(None, remarks)):
        return [Text(), Text(words)]
    return []


def ship_view(opinion: SecondOpinion, row: int) -> Blocks:
    """The three verdicts with their reasons, and each criterion's vote against each boundary ship."""
    fleet = opinion.classified.fleet
    model = opinion.classified.model
    outranking = opinion.outranking
    ship = fleet.ship(row)
    gaps = fleet.gaps(row)
    (verdicts,) = opinion.verdicts_at([row])
    blocks: Blocks = [heading(str(fleet.names[row])), *ship_reasons(opinion, row)]
    regime = fleet.profiles.regime
    if regime and verdicts.srp:
        reason = ""
        if not gaps.unknown:
            reason = srp_reason(model, regime, ship)
        blocks.append(_verdict("SRP", verdicts.srp, reason))
    if gaps.assumed:
        blocks.append(warning(f"Assumed, not known: {listed(gaps.assumed)}."))
    blocks += parting_view(opinion, row)
    for line in outranking.boundaries:
        blocks += [Text(), _votes_table(outranking, ship, line)]
        if all(code in ship for code in outranking.functions):
            blocks.append(Text(_totals_text(outranking, ship, line)))
    return blocks


def _verdict(method: str, extremes: Extremes, reason: str = "") -> Text:
    verdict = (f"{method}: {risk_words(extremes)} risk", "bold")
    if not reason:
        return Hanging.assemble("• ", verdict, ".")
    return Hanging.assemble("• ", verdict, plain(f"; {reason}."))


def _against(outranking: Outranking, ship: Ship, line: Line) -> str:
    votes = outranking.votes(ship, outranking.boundaries[line])
    boundary = f"the {BOUNDARY_NAMES[line]}"
    if vetoes := [each for each in votes if each.zone is Zone.VETO]:
        return f"against {boundary}, nothing can make up for: {_facts(outranking, ship, vetoes)}"
    support = concordance(votes)
    needed = majority_text(outranking.majority)
    matches = f"it is as good as {boundary} for {_share(outranking, support)} of the say"
    if credibility(votes) >= outranking.majority:
        return f"{matches}, and {needed} is enough"
    if support < outranking.majority:
        weak = [each for each in votes if each.concordance < 1]
        return f"{matches}, and needs {needed}; it falls short on: {_facts(outranking, ship, weak)}"
    near = [each for each in votes if each.discordance > support]
    return f"{matches}, but comes too near a veto on: {_facts(outranking, ship, near)}"


def _optimistic_text(outranking: Outranking, ship: Ship) -> str:
    category = decide(Optimistic(outranking), ship).category
    if category is decide(outranking, ship).category:
        return ""
    return f"Nor would the boundary ship win a vote against it. Given that doubt, it is {category.risk} risk."


def _share(outranking: Outranking, share: Fraction) -> str:
    """With as many decimals as it takes not to look like a majority that it misses."""
    places = places_to_tell(100 * share, [100 * outranking.majority])
    return share_text(share, places)


def _facts(outranking: Outranking, ship: Ship, votes: Sequence[Vote]) -> str:
    criteria = (find_criterion(outranking.criteria, each.code) for each in votes)
    return listed(_phrase(each, ship[each.code]) for each in criteria)


def _phrase(criterion: Criterion, level: Level) -> str:
    if criterion.continuous:
        return f"{criterion.name} {_words(criterion, level)}"
    return criterion.phrase(level)


def _words(criterion: Criterion, level: Level) -> str:
    if isinstance(level, str) or level in criterion.levels:
        return criterion.label(level)
    return criterion.amount(short(level))


def _votes_table(outranking: Outranking, ship: Ship, line: Line) -> Table:
    boundary = outranking.boundaries[line]
    table = new_table("criterion", "this ship", BOUNDARY_NAMES[line], "vote", "say", numeric_from=4)
    for each in outranking.weighted:
        worth = outranking.functions[each.code]
        own = Text("unknown")
        verdict = Text("?")
        if each.code in ship:
            vote = outranking.vote(each.code, worth(boundary[each.code]) - worth(ship[each.code]))
            own = plain(_words(each, ship[each.code]))
            verdict = Text(*_ZONE_WORDS[vote.zone])
        theirs = plain(_words(each, boundary[each.code]))
        table.add_row(plain(each.name), own, theirs, verdict, share_text(outranking.weights[each.code]))
    table.columns[3].no_wrap = True
    return table


def _totals_text(outranking: Outranking, ship: Ship, line: Line) -> str:
    votes = outranking.votes(ship, outranking.boundaries[line])
    support = concordance(votes)
    found = credibility(votes)
    text = f"In favour: {_share(outranking, support)}."
    if found != support:
        text += f" After vetoes: {_share(outranking, found)}."
    return f"{text} Needed: {majority_text(outranking.majority)}."
