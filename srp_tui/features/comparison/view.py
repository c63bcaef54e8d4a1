"""Several experts side by side."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from rich.table import Table
from rich.text import Text

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.categories import rules_key
from srp_tui.core.model.model import Model, central_notice
from srp_tui.core.numbers import fixed, short
from srp_tui.core.wording import listed
from srp_tui.features import FEATURES
from srp_tui.features.comparison.method import Disagreement, Expert, PairShares, widest_gaps
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.views.cards import cell_text
from srp_tui.views.certainty import ships_text, with_left_out
from srp_tui.views.record import records_of
from srp_tui.views.results import Column, more_text, names_table, risk_columns
from srp_tui.views.text import CATEGORY_STYLES, QUIET, Blocks, heading, new_table, plain, warning
from srp_tui.views.working import parameter_rows, rules_view

_GAPS_SHOWN = 8
_GAPS_A_TABLE = 3


def _numbered(first: str, experts: Sequence[Expert], *more: str) -> Table:
    return new_table(first, *(f"#{number}" for number in range(1, len(experts) + 1)), *more)


def _row(view: Table, label: Text, numbers: Sequence[Fraction | None], places: int) -> None:
    given = [number for number in numbers if number is not None]
    cells = ["–" if number is None else fixed(number, places) for number in numbers]
    spread = ""
    if len(set(given)) > 1:
        spread = fixed(max(given) - min(given), places)
    view.add_row(label, *cells, spread)


def _said(table: CardTable, gap: PairShares, share: Fraction) -> Text:
    worse = table.ranks[gap.worse]
    better = table.ranks[gap.better]
    if worse < better:
        cards = cell_text(table, (worse, better))
    elif worse == better:
        cards = Text("tied")
    else:
        cards = Text("reversed")
    return Text.assemble(cards, (f",{short(100 * share, 0):>4}%", QUIET))


def _pairs_said(model: Model) -> dict[frozenset[str], Fraction]:
    return {frozenset(term.codes): term.weight for term in model.pair_terms}


def _verdict(experts: Sequence[Expert], ships: Disagreement | None) -> str:
    if ships:
        disputed = len(ships.fleet.rows_with(ships.disagree))
        if disputed:
            verdict = f"The experts disagree on {disputed:,} of {ships_text(ships.fleet)}."
        elif ships.fleet.left_out:
            verdict = "The experts agree on the category of every fully known ship."
        else:
            verdict = "The experts agree on the category of every ship."
        return with_left_out(verdict, ships.fleet)
    models = [expert.model for expert in experts]
    parts: dict[str, list[object]] = {
        "the weights": [model.weights for model in models],
        "the pairs that interact": [_pairs_said(model) for model in models],
        "the values of levels": [model.functions for model in models],
        "the rules": [_rules_said(model) for model in models],
        "the lines between categories": [model.cutoffs for model in models],
    }
    differing = [name for name, said in parts.items() if any(each != said[0] for each in said)]
    if not differing:
        return "The experts' answers give the same model."
    return f"The experts differ on {listed(differing)}."


def comparison_view(
    experts: Sequence[Expert], ships: Disagreement | None = None, limit: int = 0, advice: str = ""
) -> Blocks:
    blocks: Blocks = [heading(_verdict(experts, ships)), *_experts_view(experts)]
    blocks += [Text(), _weights_table(experts)]
    blocks += [Text(), *_gaps_view(experts)]
    blocks += [Text(), _values_table(experts)]
    blocks += _rules_view(experts)
    if ships:
        blocks += [Text(), *_disagreement_view(ships, limit, advice)]
    return blocks


def _experts_view(experts: Sequence[Expert]) -> Blocks:
    blocks: Blocks = []
    for number, expert in enumerate(experts, 1):
        name = expert.session.expert or expert.session.title or "Untitled"
        blocks.append(Text.assemble((f"#{number} ", "bold"), plain(name), plain(f" ({expert.file})", QUIET)))
        if central := central_notice(expert.model):
            blocks.append(warning(central))
    return blocks


def _weights_table(experts: Sequence[Expert]) -> Table:
    models = [expert.model for expert in experts]
    view = _numbered("weights in %, and lines", experts, "spread")
    for criterion in experts[0].session.weighted:
        weights = [100 * model.weights[criterion.code] for model in models]
        _row(view, plain(criterion.name), weights, places=1)
    pairs = [_pairs_said(model) for model in models]
    names = {frozenset(term.codes): term.name for model in models for term in model.pair_terms}
    for codes, name in names.items():
        extras = [-100 * each.get(codes, Fraction(0)) for each in pairs]
        _row(view, plain(f"{name}, overlap"), extras, places=1)
    _row(view, Text("top weight over bottom"), [model.z for model in models], places=2)
    _row(view, Text("high-risk line"), [model.lambda_23 for model in models], places=2)
    if any(model.lambda_12 is not None for model in models):
        _row(view, Text("low-risk line"), [model.lambda_12 for model in models], places=2)
    return view


def _values_table(experts: Sequence[Expert]) -> Table:
    view = _numbered("value functions", experts, "spread")
    for criterion in experts[0].session.weighted:
        view.add_row(plain(criterion.name, "bold"))
        for level in reversed(criterion.levels):
            values = [expert.model.functions[criterion.code](level) for expert in experts]
            _row(view, plain(f"  {criterion.label(level)}"), values, places=1)
    return view


def comparison_rows(experts: Sequence[Expert]) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = []
    for each in experts:
        own = parameter_rows(each.session, each.model, records_of(each.session, FEATURES))
        rows += [{"session": each.file, **row} for row in own]
    return rows


def _gaps_view(experts: Sequence[Expert]) -> Blocks:
    session = experts[0].session
    gaps = widest_gaps(experts)
    if not gaps:
        return [heading("Their cards give the same scales")]
    view = _numbered("blank cards, and share of the scale", experts)
    # One change of mind about the top criterion alters every pair with it, and would crowd out the rest.
    varied = []
    seen: Counter[str] = Counter()
    for gap in gaps:
        seen[gap.table] += 1
        if seen[gap.table] <= _GAPS_A_TABLE:
            varied.append(gap)
    for gap in varied[:_GAPS_SHOWN]:
        pair = f"{session.label(gap.table, gap.worse)} → {session.label(gap.table, gap.better)}"
        said = (
            _said(expert.session.tables[gap.table], gap, share)
            for expert, share in zip(experts, gap.shares, strict=True)
        )
        view.add_row(plain(f"{session.table_title(gap.table)}: {pair}"), *said)
    return [heading("The judgments on which they differ most"), view]


def _rules_said(model: Model) -> object:
    """Equal for two models whose rules differ only in the order in which they were written."""
    return rules_key(model.low_risk), set(map(rules_key, model.high_risk_rules))


def _rules_view(experts: Sequence[Expert]) -> Blocks:
    rules = [_rules_said(expert.model) for expert in experts]
    blocks: Blocks = []
    if any(each != rules[0] for each in rules):
        for number, expert in enumerate(experts, 1):
            blocks += [
                Text(),
                heading(f"The rules of #{number}"),
                *rules_view(expert.session, with_symbols=False),
            ]
    return blocks


def _disagreement_view(found: Disagreement, limit: int, advice: str) -> Blocks:
    fleet = found.fleet
    disputed = fleet.rows_with(found.disagree)
    counts = new_table("ships", *(f"#{number}" for number in range(1, len(found.classified) + 1)))
    for at, category in enumerate(CATEGORIES):
        counts.add_row(
            f"{category.risk} risk",
            *(f"{each.tally.categories[at]:,}" for each in found.classified),
        )
    blocks: Blocks = [heading("How each sorts the fleet"), counts]
    rows = disputed.head(limit).to_list()
    if not rows:
        return blocks
    columns: list[Column] = []
    for number, each in enumerate(found.classified, 1):
        verdicts = dict(risk_columns(each, rows))
        columns += [(f"value #{number}", verdicts["value"]), (f"risk #{number}", verdicts["risk"])]
    indexes = fleet.distinct_index.gather(rows)
    medians = [CATEGORIES[each] for each in found.category_median.gather(indexes)]
    columns.append(("mean value", [fixed(each) for each in found.value_mean.gather(indexes)]))
    columns.append(("median risk", [Text(each.risk, CATEGORY_STYLES[each]) for each in medians]))
    if fleet.distinct_ships.has_srp:
        columns.append(("SRP risk", verdicts["SRP risk"]))
    return [
        *blocks,
        Text(),
        names_table(fleet, rows, columns),
        *more_text(len(rows), len(disputed), advice),
    ]
