"""A session's model with its working: value functions, z, weights and rules."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import evolve
from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import level_text
from srp_tui.core.model.categories import (
    Categories,
    CutoffAnswer,
    Rules,
    combination_phrase,
    high_risk_rules,
    rule_phrase,
)
from srp_tui.core.model.criteria import WEIGHTS, Ship
from srp_tui.core.model.model import ValueModel, z_range_notice
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.weights import raw_weights
from srp_tui.core.numbers import fixed, number_text, short
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.cutoff_search import clash, is_ruled, misfits
from srp_tui.core.session.pair_repairs import z_in_conflict
from srp_tui.core.session.paper import PAPER_CODES
from srp_tui.core.session.progress import Problem, table_problem, z_range_of
from srp_tui.core.session.questions import model_preference
from srp_tui.core.session.rules import ignored_for_low_risk
from srp_tui.core.session.second_trade_off import first_alone, second_alone
from srp_tui.core.session.session import Answer, Session, Step, Task, note_at
from srp_tui.core.session.steps import describe, descriptions, step_title
from srp_tui.core.wording import counted, listed
from srp_tui.views.cards import LEGEND, comparison_table, conflict_view
from srp_tui.views.pairs import pairs_conflict_view, pairs_working
from srp_tui.views.record import Record, WorkingSection
from srp_tui.views.text import (
    ACCENT,
    DIFFERS,
    QUIET,
    Blocks,
    Hanging,
    bar,
    heading,
    new_table,
    plain,
    prose,
    warning,
)
from srp_tui.views.trade_off import indifference_working, two_answers_sentence

CENTRAL = (
    "Some counts are ranges or were not asked, "
    "so each level sits midway between its extremes (the central table)."
)
AGAINST_DIRECTION = "This order goes against the criterion's usual direction. It is used as stated."
_BAR = 20


def note_view(session: Session, step: Step) -> Blocks:
    if note := note_at(session, step):
        return [prose(f"Note: {note}", "italic")]
    return []


def table_view(session: Session, name: str, legend: bool = False) -> Blocks:
    """What was said in one card table, and why it gives no values if it does not."""
    table = session.tables[name]
    problem = table_problem(session, name)
    order = " < ".join(session.rank_label(name, rank) for rank in range(table.top + 1))
    what = "Proposed order" if table.draft else "Order"
    blocks: Blocks = [plain(f"{what}, worst first: {order}")]
    if table.judgments:
        blocks += [Text(), comparison_table(session, name)]
        if legend:
            blocks.append(Text(LEGEND, QUIET))
    for worse, better in table.skipped:
        blocks.append(plain(f"Skipped: {session.label(name, worse)} → {session.label(name, better)}"))
    if not table.consistent:
        blocks += conflict_view(session, name)
    elif problem:
        blocks.append(warning(problem.text))
    elif not table.exact:
        blocks.append(warning(CENTRAL))
    return blocks + note_view(session, Step(Task.ORDER, name))


def scale_working(session: Session, code: str) -> Blocks:
    """A finished scale's values, with `v = alpha (x - x_lower)`."""
    scale = session.scales[code]
    criterion = session.criterion(code)
    table = scale.table
    lower, upper = scale.reference_ranks
    function = ValueFunction.of(scale)
    x = table.positions
    view = new_table("level", "steps", "value")
    if not table.exact:
        view.add_column(plain("could be"), justify="right")
    view.add_column()
    for level, rank in reversed(table.ranks.items()):
        label = criterion.label(level)
        if level_text(level) not in label:
            label += f" ({level_text(level)})"
        cells = [short(x[rank], 1), fixed(function(level), 3)]
        if not table.exact:
            cells.append(_band_text(*table.band(rank, (lower, upper))))
        view.add_row(plain(label), *cells, Text(bar(x[rank] / x[-1], _BAR), ACCENT))
    span = short(x[upper] - x[lower], 1)
    poor, good = map(criterion.label, scale.swing)
    unit = (
        f"From {poor} (0) to {good} (100), "
        f"a step is worth 100 / {span} = {short(100 / (x[upper] - x[lower]), 3)}."
    )
    blocks: Blocks = [view, plain(unit)]
    if scale.against_direction(criterion):
        blocks.append(warning(AGAINST_DIRECTION))
    return blocks


def _band_text(low: Fraction, high: Fraction) -> str:
    if low == high:
        return ""
    return f"{short(100 * low, 1)} to {short(100 * high, 1)}"


def z_working(session: Session, model: ValueModel) -> Blocks:
    weighting = session.weighting
    if not weighting.table.top:
        return [Text("All dummy ships tie, so z = 1 and the weights are equal.")]
    if weighting.second:
        blocks: Blocks = [
            plain(f"First answer: {_answer_working(first_alone(session), model)}"),
            plain(f"Second answer: {_answer_working(second_alone(session), model)}"),
            plain(two_answers_sentence(session)),
        ]
    else:
        blocks = [plain(_answer_working(session, model))]
    if model.z_range:
        blocks.append(warning(z_range_notice(model.z_range)))
    return blocks


def _answer_working(session: Session, model: ValueModel) -> str:
    """Of a session with one trade-off, which need not be the one that the model uses."""
    z = z_range_of(session)
    if isinstance(z, Problem):
        return z.text
    is_range = z.low < z.high
    if said := session.weighting.indifference:
        return indifference_working(session, evolve(model, z=z.middle, z_range=z if is_range else None), said)
    if is_range:
        low = short(z.low, 4)
        high = short(z.high, 4)
        return f"z was stated as {low} to {high}, and ({low} + {high}) / 2 = {short(z.middle, 4)}."
    return f"z = {short(z.middle, 4)} was stated directly."


def weights_working(session: Session, model: ValueModel) -> Blocks:
    table = session.weighting.table
    raw = raw_weights(model.shares, model.z)
    view = new_table("criterion", "steps", "raw weight", "weight")
    view.add_column()
    heaviest = max(model.weights.values())
    for item, rank in reversed(table.ranks.items()):
        weight = model.weights[str(item)]
        cells = short(table.positions[rank], 1), fixed(raw[str(item)], 4), fixed(weight, 4)
        view.add_row(plain(session.label(WEIGHTS, item)), *cells, Text(bar(weight / heaviest, _BAR), ACCENT))
    if not table.top:
        return [view]
    span = table.positions[-1]
    unit = f"A step adds (z − 1) / {short(span, 1)} = {short((model.z - 1) / span, 4)} to a raw weight; "
    if model.pairings:
        unit += "each weight also holds half of each pair that its criterion is in (Shapley's weights)."
    else:
        unit += f"the weights are these over their sum, {short(sum(raw.values(), Fraction(0)), 4)}."
    return [view, Text(unit)]


def _rules_text(session: Session, rules: Rules) -> str:
    return "; ".join(rule_phrase(session.criterion(code), rule) for code, rule in rules.items())


def _high_risk_text(session: Session) -> str:
    said = session.categories
    rules = high_risk_rules(said.high_risk, said.high_risk_all)
    if not rules:
        return "has no rule"
    return "on any of: " + "; ".join(combination_phrase(session.criteria, each) for each in rules)


def _low_risk_text(session: Session, symbol: str) -> str:
    said = session.categories
    if said.lambda_12 is not None:
        line = f"above the low-risk line ({symbol}{number_text(said.lambda_12)})"
        gates = {code: rule for code, rule in said.low_risk.items() if code not in session.scales}
        if gates:
            return f"{line}, with: {_rules_text(session, gates)}"
        return line
    if not said.low_risk:
        return "has no rule, so no ship gets it"
    return f"on all of: {_rules_text(session, said.low_risk)}"


def rules_view(session: Session, with_symbols: bool = True) -> Blocks:
    """The rules in the order in which they are tried."""

    def symbol(text: str) -> str:
        return text if with_symbols else ""

    cutoff = session.categories.lambda_23
    line = symbol("λ23, ") + "not set" if cutoff is None else symbol("λ23 = ") + number_text(cutoff)
    standard = f"standard risk{symbol(' (C2)')}"
    rest = f"Any other ship is high risk at or below the high-risk line ({line}), and {standard} above."
    low = _low_risk_text(session, symbol("λ12 = "))
    return [
        Hanging.assemble("1 ", plain(f"High risk{symbol(' (C3)')} {_high_risk_text(session)}.")),
        Hanging.assemble("2 ", plain(f"Low risk{symbol(' (C1)')} {low}.")),
        Hanging.assemble("3 ", plain(rest)),
    ]


def ignored_own_criteria(session: Session) -> list[str]:
    """Older sessions confirm no rules, so this names only the expert's own criteria that are ignored."""
    if session.categories.confirmed:
        return []
    return [each.name for each in ignored_for_low_risk(session) if each.code not in PAPER_CODES]


def ship_text(session: Session, ship: Ship) -> str:
    return ", ".join(session.criterion(code).phrase(level) for code, level in ship.items())


def answers_table(session: Session, model: ValueModel | None) -> Table:
    view = new_table("first ship", "second ship", "expert", "model", numeric_from=4)
    for answer in session.answers:
        view.add_row(
            plain(ship_text(session, answer.first)),
            plain(ship_text(session, answer.second)),
            answer.prefers.value,
            Text(_verdict_text(answer, model)),
        )
    return view


def _verdict_text(answer: Answer, model: ValueModel | None) -> str:
    if model is None:
        return "?"
    verdict = model_preference(model, answer)
    if verdict is answer.prefers:
        return f"{verdict} ✓"
    return f"{verdict} ≠"


def cutoff_answers_view(session: Session, model: ValueModel | None) -> Blocks:
    said = session.categories
    view = new_table("#", "ship", "expert", "value", "line", numeric_from=3)
    for number, answer in enumerate(said.answers, 1):
        verdict = "high risk" if answer.high_risk else "not high risk"
        value = fixed(model.value(answer.ship)) if model else "?"
        view.add_row(
            str(number),
            plain(ship_text(session, answer.ship)),
            verdict,
            value,
            _fit_mark(model, said, answer),
        )
    if model is None:
        return [view]
    return [*_fit_view(model, said), view]


def _fit_mark(model: ValueModel | None, said: Categories, answer: CutoffAnswer) -> str:
    if is_ruled(said, answer.ship):
        return "a rule decides"
    if model is None or said.lambda_23 is None:
        return ""
    if answer in misfits(model, said, said.lambda_23):
        return DIFFERS
    return "✓"


def _fit_view(model: ValueModel, said: Categories) -> Blocks:
    blocks: Blocks = []
    if pair := clash(model, said):
        high, other = (said.answers.index(each) + 1 for each in pair)
        blocks.append(
            warning(
                f"No single line fits these answers: ship {high} was called high risk, "
                f"and ship {other}, which is worth no more, was not."
            )
        )
    if said.lambda_23 is None:
        return blocks
    line = f"The high-risk line (λ23 = {number_text(said.lambda_23)})"
    if against := misfits(model, said, said.lambda_23):
        return [*blocks, warning(f"{line} goes against {counted(len(against), 'answer')}, marked {DIFFERS}.")]
    return [Text(f"{line} goes against none of these answers.")]


def _plain_section(session: Session, model: ValueModel | None, step: Step) -> WorkingSection:
    """For a step that has no section of its own."""
    description = describe(session, step)
    blocks: Blocks = [plain(each.text) for each in description.answers()]
    blocks += [warning(each.text) for each in description.problems(model)]
    return WorkingSection(step.task, description.title, blocks + note_view(session, step))


def _table_section(session: Session, model: ValueModel | None, step: Step) -> WorkingSection:
    name = step.table
    blocks = table_view(session, name)
    if name == WEIGHTS:
        return WorkingSection("ranking", "Ranking of the dummy ships", blocks)
    if not table_problem(session, name):
        blocks += [Text(), *scale_working(session, name)]
    return WorkingSection(name, session.criterion(name).title, blocks)


def _weights_section(session: Session, model: ValueModel | None, step: Step) -> WorkingSection:
    blocks: Blocks = [warning("No weights yet.")]
    if model:
        blocks = [*z_working(session, model), Text(), *weights_working(session, model)]
    return WorkingSection(WEIGHTS, "Trade-off and weights", blocks + note_view(session, step))


def _pairs_section(session: Session, model: ValueModel | None, step: Step) -> WorkingSection:
    blocks = pairs_working(session, model) if session.weighting.interactions else []
    if z := z_in_conflict(session):
        blocks += pairs_conflict_view(session, z)
    return WorkingSection(step.task, step_title(session, step), blocks + note_view(session, step))


def _tests_section(session: Session, model: ValueModel | None, step: Step) -> WorkingSection:
    blocks: Blocks = [answers_table(session, model)] if session.answers else []
    return WorkingSection(step.task, step_title(session, step), blocks + note_view(session, step))


def _rules_section(session: Session, model: ValueModel | None, step: Step) -> WorkingSection:
    """It has the lines too, and so their note."""
    blocks = rules_view(session)
    if ignored := ignored_own_criteria(session):
        words = f"The rules were never confirmed, and give {listed(ignored)} no say in low risk."
        blocks.append(plain(words, QUIET))
    blocks += [*note_view(session, step), *note_view(session, Step(Task.CUTOFFS))]
    return WorkingSection(step.task, "Categories", blocks)


def _cutoffs_section(session: Session, model: ValueModel | None, step: Step) -> WorkingSection:
    blocks = cutoff_answers_view(session, model) if session.categories.answers else []
    return WorkingSection("cutoff answers", "Answers about the high-risk line", blocks)


_SECTIONS = {
    Task.ORDER: _table_section,
    Task.TRADE_OFF: _weights_section,
    Task.PAIRS: _pairs_section,
    Task.TESTS: _tests_section,
    Task.RULES: _rules_section,
    Task.CUTOFFS: _cutoffs_section,
}
_SHOWN_ELSEWHERE = (Task.SETUP, Task.CARDS, Task.CHECK, Task.RESULTS)


def sections(session: Session, records: Sequence[Record]) -> Iterator[WorkingSection]:
    """All that was said and what follows from it: a name, a title and a view for each part."""
    model = value_model_so_far(session)
    for step in descriptions(session):
        if step.task in _SHOWN_ELSEWHERE:
            continue
        section = _SECTIONS.get(step.task, _plain_section)(session, model, step)
        if section.blocks:
            yield section
    for record in records:
        yield from record.sections(model)


def participants(session: Session) -> str:
    parts = {"Analyst": session.analyst, "Expert": session.expert, "Date": session.date}
    if session.panel:
        parts["Members"] = listed(session.panel.names)
    return "   ".join(f"{role}: {name}" for role, name in parts.items() if name)


def show_view(session: Session, records: Sequence[Record]) -> Blocks:
    blocks: Blocks = [heading(session.title or "Untitled workshop")]
    if names := participants(session):
        blocks.append(plain(names))
    blocks += [*note_view(session, Step(Task.SETUP)), Text(f"In the tables of blank cards: {LEGEND}", QUIET)]
    for _, title, view in sections(session, records):
        blocks += [Text(), heading(title), *view]
    blocks += note_view(session, Step(Task.RESULTS))
    for record in records:
        blocks += record.closing()
    return blocks


def show_document(session: Session, model: ValueModel, records: Sequence[Record]) -> dict[str, object]:
    said = session.categories
    document: dict[str, object] = {
        "values": {
            code: {level_text(level): float(value) for level, value in function.values.items()}
            for code, function in model.functions.items()
        },
        "weights": {code: float(weight) for code, weight in model.weights.items()},
        "z": float(model.z),
        "lambda_23": None if said.lambda_23 is None else float(said.lambda_23),
        "lambda_12": None if said.lambda_12 is None else float(said.lambda_12),
        "central": list(model.central),
    }
    if model.pair_terms:
        pairs = [{"criteria": list(term.codes), "weight": float(term.weight)} for term in model.pair_terms]
        document["interactions"] = pairs
    for record in reversed(records):
        document |= record.document(model)
    return document


def parameter_rows(session: Session, model: ValueModel, records: Sequence[Record]) -> list[dict[str, object]]:
    """The same numbers as flat rows."""
    said = session.categories
    rows = [
        ("value", code, level_text(level), value)
        for code, each in model.functions.items()
        for level, value in each.values.items()
    ]
    rows += [("weight", code, "", weight) for code, weight in model.weights.items()]
    rows += [("interaction", term.key, "", term.weight) for term in model.pair_terms]
    single = {"z": model.z, "lambda_23": said.lambda_23, "lambda_12": said.lambda_12}
    rows += [(name, "", "", number) for name, number in single.items() if number is not None]
    for record in records:
        rows += record.rows(model)
    return [
        {"quantity": what, "criterion": code or None, "level": level or None, "number": float(number)}
        for what, code, level, number in rows
    ]
