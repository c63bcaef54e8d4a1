"""The options that get past a refusal of a fleet without claiming what the file does not show."""

from collections.abc import Sequence

from srp_tui.core.fleet_source import ALLOW_UNKNOWN, ASSUME_UNLISTED, column_option, option
from srp_tui.core.messages import Fork, Way, only_way
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import folded, is_missing, words
from srp_tui.core.wording import listed
from srp_tui.fleet.columns.headers import NO_COLUMN
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.parsing.cells import BadRows, Gap
from srp_tui.fleet.parsing.values import DETAINED
from srp_tui.regimes.facts import YES

_FEW_ROWS = 2
_FEW_SHARE = 0.05

_INSPECTIONS = only_way(option("by_inspection"))
_INSPECTIONS_OR_SHIPS = (
    Way(option("by_inspection"), "each row is one inspection"),
    Way("", "each row is a ship"),
)


def past_gaps(matching: Matching, lacking: Sequence[Criterion]) -> Fork:
    """The regime's own answer where it has one, since unknown companies and ROs settle almost no ship."""
    settings = []
    if any(map(matching.level_if_unlisted, lacking)):
        settings.append(ASSUME_UNLISTED)
    if not all(map(matching.level_if_unlisted, lacking)):
        settings.append(ALLOW_UNKNOWN)
    return only_way(*settings)


def with_gaps(matching: Matching, bad: BadRows) -> list[Criterion]:
    """The criteria for which some of the bad rows have no value."""
    columns = bad.rows_by_column([Gap.EMPTY, Gap.OPEN_ENTRY])
    return [
        each
        for each in matching.criteria
        if any(column in columns for _, column in matching.origins(each)[:1])
    ]


def past_bad_rows(matching: Matching, bad: BadRows, good_ships: int) -> list[Fork]:
    """Only a few malformed rows are skipped. More would leave no fair sample, so their column goes."""
    forks = what_rows_are(matching)
    if lacking := with_gaps(matching, bad):
        forks.append(past_gaps(matching, lacking))
    if bad.gaps - {None} and not matching.source.allow_unknown:
        return [*forks, only_way(ALLOW_UNKNOWN)]
    few = min(good_ships, max(_FEW_ROWS, _FEW_SHARE * (good_ships + bad.count)))
    if bad.count <= few:
        return [*forks, only_way(option("skip_bad_rows"))]
    malformed = bad.rows_by_column([None])
    return [*forks, *without_column(matching, max(malformed, key=malformed.__getitem__, default=None))]


def without_column(matching: Matching, column: int | None) -> list[Fork]:
    for role, columns in matching.columns.items():
        if column in columns and role not in matching.stated:
            headers = listed(f'"{matching.header(each)}"' for each in columns)
            return [(Way(column_option(role, NO_COLUMN), f"you do without {headers}"),)]
    return []


def what_rows_are(matching: Matching) -> list[Fork]:
    """This comes before other ways, with which a row for each inspection would pass for a ship."""
    columns = matching.inspection_columns
    naming = columns.get("imo") or columns.get("ship")
    if matching.source.has_history or not naming or "date" not in columns:
        return []
    date = columns["date"][0]
    if "detained" not in columns:
        of_detentions = {"detention", "detained"} & set(words(matching.header(date)).split())
        if of_detentions and not any(map(is_missing, matching.samples[date])):
            return [_INSPECTIONS]
        return [_INSPECTIONS_OR_SHIPS] if "deficiencies" in columns else []
    outcomes = set(map(folded, _filled(matching, columns["detained"][0])))
    if not outcomes <= DETAINED.keys():
        return []
    says_yes = any(DETAINED[text] == YES and not text[0].isdigit() for text in outcomes)
    numbers = _filled(matching, naming[0]) if "imo" in columns else []
    if says_yes or len(set(numbers)) < len(numbers):
        return [_INSPECTIONS]
    return [_INSPECTIONS_OR_SHIPS]


def _filled(matching: Matching, column: int) -> list[str]:
    return [text for text in matching.samples[column] if not is_missing(text)]
