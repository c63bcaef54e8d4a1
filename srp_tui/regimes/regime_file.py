"""From a regime's file to a `Regime`."""

from fractions import Fraction
from functools import cache
from pathlib import Path

from attrs import evolve

from srp_tui.core.levels import Level
from srp_tui.core.limits import MAX_CRITERIA
from srp_tui.core.model.criteria import Criterion, Kind, check_criteria
from srp_tui.regimes.facts import CASES, COUNTED, FLAG_COLOURS, LISTED, Fact
from srp_tui.regimes.flags import country_code
from srp_tui.regimes.regime import Band, FlagList, Parameter, PointsAbove, Profile, Regime
from srp_tui.regimes.ship_types import nearest_type
from srp_tui.storage.bundled import DEFAULT_REGIME
from srp_tui.storage.document import Node, parse_document, read_bytes
from srp_tui.storage.session_values import read_level_rules

FORMAT = 1
MAX_REGIME_BYTES = 1_000_000
MAX_POINTS = 1000
MAX_MONTHS = 1200
MAX_COUNT = 10_000

_TOP_KEYS = (
    "format", "name", "high_risk_points", "history_months", "risk_types",
    "low_risk", "inspection_months", "criteria", "flag_list",
)  # fmt: skip


def load_regime(path: str | Path | None = None) -> Regime:
    """The regime in a file, or else the bundled one."""
    if path is None:
        return _bundled()
    root = _document(Path(path))
    regime = _regime(root)
    _check_names(root)
    return regime


@cache
def _bundled() -> Regime:
    return _regime(_document(DEFAULT_REGIME))


def _document(path: Path) -> Node:
    return parse_document(read_bytes(path, MAX_REGIME_BYTES), str(path))


def _regime(root: Node) -> Regime:
    root.check_format(FORMAT)
    root.only(*_TOP_KEYS)
    parameters = _parameters(root["criteria"])
    windows = root["inspection_months"].only(*Profile)
    regime = Regime(
        name=root["name"].text(),
        parameters=parameters,
        high_risk_points=_within(root["high_risk_points"], 1, MAX_POINTS),
        low_risk=read_level_rules(root["low_risk"], [each.criterion for each in parameters]),
        risk_types=tuple(each.text() for each in root["risk_types"].elements()),
        history_months=_within(root["history_months"], 1, MAX_MONTHS),
        inspection_months={profile: _window(windows[profile]) for profile in Profile},
        flag_list=_flag_list(root["flag_list"]),
    )
    if not regime.scored:
        raise root["criteria"].error("No criterion has points or a low-risk condition.", "Give one some.")
    return regime


def _within(node: Node, least: int, most: int) -> int:
    number = node.whole()
    if not least <= number <= most:
        raise node.error(f"Found {number}.", f"Give a whole number from {least} to {most:,}.")
    return number


def _window(node: Node) -> tuple[int, int]:
    first, last = (_within(end, 1, MAX_MONTHS) for end in node.elements(2))
    if first > last:
        raise node.error("The window runs backwards.", "Put the smaller number first.")
    return first, last


def _parameters(table: Node) -> tuple[Parameter, ...]:
    nodes = table.entries()
    if not 1 <= len(nodes) <= MAX_CRITERIA:
        raise table.error(f"There are {len(nodes)} criteria.", f"Give from 1 to {MAX_CRITERIA}.")
    parameters: list[Parameter] = []
    for code, node in nodes.items():
        parameter = _parameter(code, node)
        for earlier in parameters:
            if parameter.fact and earlier.fact is parameter.fact:
                raise node["fact"].error(f"{earlier.code} has this fact too.", "Keep it for one of them.")
        parameters.append(parameter)
    with table.blamed():
        check_criteria(tuple(each.criterion for each in parameters))
    return tuple(parameters)


def _parameter(code: str, node: Node) -> Parameter:
    fact = Fact(node["fact"].choice(Fact)) if node["fact"] else None
    continuous = fact is Fact.AGE or (fact is None and not node["levels"])
    node.only(*_keys(fact, continuous))
    parameter = _continuous(code, node) if continuous else _discrete(code, node)
    parameter = evolve(
        parameter, fact=fact, headers=tuple(each.text() for each in node["headers"].elements())
    )
    if fact is None:
        return parameter
    levels = list(map(str, parameter.criterion.levels))
    gives = node["gives"].only(*CASES[fact])
    return evolve(
        parameter,
        gives={case: gives[case].choice(levels) for case in CASES[fact]},
        bands=_bands(node["counts"], levels) if fact in COUNTED else (),
        unlisted=node["unlisted"].choice(CASES[fact]) if fact in LISTED else "",
    )


def _keys(fact: Fact | None, continuous: bool) -> list[str]:
    keys = ["name", "points", "fact", "headers"]
    if continuous:
        return [*keys, "unit"]
    keys += ["levels", "descriptions"]
    if fact:
        keys.append("gives")
    if fact in COUNTED:
        keys.append("counts")
    if fact in LISTED:
        keys.append("unlisted")
    return keys


def _discrete(code: str, node: Node) -> Parameter:
    levels = tuple(each.text() for each in node["levels"].elements())
    with node["levels"].blamed():
        criterion = Criterion(code, node["name"].text(code), Kind.DISCRETE, levels)
    described = node["descriptions"].only(*levels).entries()
    descriptions: dict[Level, str] = {level: text.text() for level, text in described.items()}
    scored = node["points"].only(*levels).entries()
    points: dict[Level, int] = {level: _within(number, 0, MAX_POINTS) for level, number in scored.items()}
    return Parameter(code, evolve(criterion, descriptions=descriptions), points=points)


def _continuous(code: str, node: Node) -> Parameter:
    if isinstance(node["points"].value, dict):
        raise node["points"].error(
            "A criterion without levels is a number.",
            "Give its levels, or write its points as [{ above = 12, points = 1 }].",
        )
    thresholds: list[PointsAbove] = []
    for entry in node["points"].elements():
        entry.only("above", "points")
        threshold = PointsAbove(entry["above"].number(), _within(entry["points"], 0, MAX_POINTS))
        if thresholds and threshold.above <= thresholds[-1].above:
            raise entry.error("The numbers do not rise.", "Put the smallest first.")
        thresholds.append(threshold)
    # A number on each side of every threshold, so that trying the breakpoints tries every score.
    numbers = [each.above for each in thresholds] or [Fraction(0)]
    breakpoints = (*numbers, numbers[-1] + 1)
    with node.blamed():
        criterion = Criterion(
            code, node["name"].text(code), Kind.CONTINUOUS, breakpoints, unit=node["unit"].text("")
        )
    return Parameter(code, criterion, thresholds=tuple(thresholds))


def _bands(node: Node, levels: list[str]) -> tuple[Band, ...]:
    entries = [entry.only("at_most", "level") for entry in node.elements()]
    if not entries or entries[-1]["at_most"]:
        raise node.error("Some counts have no level.", "End the list with a level that has no at_most.")
    bands = []
    least = 0
    for entry in entries[:-1]:
        at_most = _within(entry["at_most"], least, MAX_COUNT)
        bands.append(Band(at_most, entry["level"].choice(levels)))
        least = at_most + 1
    return (*bands, Band(None, entries[-1]["level"].choice(levels)))


def _flag_list(node: Node) -> FlagList:
    if not node:
        return FlagList()
    node.only("title", *FLAG_COLOURS)
    colours = {name.text(): colour for colour in FLAG_COLOURS for name in node[colour].elements()}
    return FlagList(node["title"].text(), colours)


def _check_names(root: Node) -> None:
    """A misspelt type or flag would match no ship, and so change results without a word."""
    for node in root["risk_types"].elements():
        if meant := nearest_type(node.text()):
            raise node.error(f'"{node.text()}" is not a known type.', f'Did you mean "{meant}"?')
    seen = set()
    for colour in FLAG_COLOURS:
        for node in root["flag_list"][colour].elements():
            country = country_code(node.text())
            if country is None:
                raise node.error(f'"{node.text()}" is no country.', "Give its name or its ISO code.")
            if country in seen:
                raise node.error(f'"{node.text()}" is on the list twice.', "Keep one of the two.")
            seen.add(country)
