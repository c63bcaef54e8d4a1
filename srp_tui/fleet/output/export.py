"""Writing results with their provenance: the same for the commands and the app."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import polars as pl

from srp_tui.core.levels import level_text
from srp_tui.core.model.categories import Rules, Threshold, rule_phrase
from srp_tui.core.model.criteria import find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import number_text
from srp_tui.core.wording import counted
from srp_tui.fleet.output.results import beside
from srp_tui.fleet.output.writing import Output, OutputRows, write_file
from srp_tui.fleet.reader import FleetInfo
from srp_tui.storage.outputs import checksum, input_files, rejected_path

GLOSSARY = "Criteria and levels (code, level, meaning)"

_Row = Sequence[str | float]


def write_rejected(output: Path, info: FleetInfo) -> str | None:
    """Put the skipped rows, each with its `line` and `reason`, beside an output, and say so."""
    path = rejected_path(output)
    if info.bad_rows.count:
        headers = info.headers
        frames = (beside(cells, headers, reasons) for cells, reasons in info.bad_rows.kept)
        write_file(path, Output(frames, len(headers)))
        return f"Wrote {counted(info.bad_rows.count, 'rejected row')}, with reasons, to {path}."
    if path.exists():
        return f"No row was rejected. {path} is from an earlier run."
    return None


def described_output(
    frames: Iterable[pl.DataFrame | OutputRows],
    model: Model | None,
    sessions: Sequence[Path],
    info: FleetInfo | None,
    per_ship: bool = True,
    notices: Callable[[], Sequence[str]] | None = None,
) -> Output:
    """`per_ship` frames start with the fleet's own columns.

    `notices` gives the final ones, where the fleet is still being read while the frames are made.
    """

    def about() -> Iterator[_Row]:
        yield from _input_rows(sessions, info)
        if info:
            yield from (["Notice", each] for each in (notices() if notices else info.notices))
        if model:
            yield from _model_rows(model)

    if not (info and per_ship):
        return Output(frames, about=about)
    companies = [*info.columns.get("company", []), *info.columns.get("company_number", [])]
    return Output(
        frames,
        passed=len(info.headers),
        identifiers=[*info.name_columns, *companies],
        about=about,
        holds_no_formula=info.holds_no_formula,
    )


def _input_rows(sessions: Sequence[Path], info: FleetInfo | None) -> Iterator[_Row]:
    yield ["Inputs (name, SHA-256)"]
    source = info.source if info else None
    for part, path in input_files(sessions, source):
        yield [part, path.name, checksum(path)]
    if info:
        yield ["Reference date", str(info.as_of)]


def _heading(title: str) -> list[_Row]:
    return [[], [title]]


def _rule_rows(model: Model, title: str, rules: Rules) -> Iterator[_Row]:
    yield from _heading(title)
    for code, rule in rules.items():
        words = rule_phrase(find_criterion(model.criteria, code), rule)
        if isinstance(rule, Threshold):
            side = "above" if rule.above else "at most"
            yield [code, f"{side} {number_text(rule.number)}", words]
        else:
            yield [code, ", ".join(map(level_text, rule)), words]


def _model_rows(model: Model) -> Iterator[_Row]:
    yield from _parameter_rows(model)
    yield from _rule_rows(model, "Low risk needs all of", model.low_risk_in_force)
    yield from _rule_rows(model, "High risk on any of", model.high_risk)
    for rules in model.high_risk_all:
        yield from _rule_rows(model, "High risk on all of", rules)

    yield from _heading(GLOSSARY)
    for criterion in model.criteria:
        yield [criterion.code, "", criterion.name]
        for level, words in criterion.descriptions.items():
            yield [criterion.code, level_text(level), words]

    yield from _heading("Weights")
    for code, weight in model.weights.items():
        yield [code, float(weight)]
    if model.pair_terms:
        title = (
            "Interactions (below 0: either strength makes up for the other). The weights above are Shapley's."
        )
        yield from _heading(title)
        for term in model.pair_terms:
            yield [*term.codes, float(term.weight)]

    yield from _heading("Values")
    for code, function in model.functions.items():
        for level, value in function.values.items():
            yield [code, level_text(level), float(value)]


def _parameter_rows(model: Model) -> Iterator[_Row]:
    yield from _heading("Parameters")
    yield ["z", float(model.z)]
    yield ["lambda_23", float(model.lambda_23)]
    if model.lambda_12 is not None:
        yield ["lambda_12", float(model.lambda_12)]
    if model.central:
        yield ["Central table used for", ", ".join(model.central)]
    if model.z_range:
        yield ["z is the middle of", float(model.z_range.low), float(model.z_range.high)]
        if model.z_range.open_ended:
            yield ["The answer set no upper end for z"]
