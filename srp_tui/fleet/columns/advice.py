"""What to tell the user when a fleet's columns do not give every criterion."""

import re
from difflib import SequenceMatcher

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import ALLOW_UNKNOWN, ASSUME_UNLISTED, IF_BY_INSPECTION, column_option, option
from srp_tui.core.messages import Fork, Way, in_quotes, joined, only_way
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import is_missing
from srp_tui.core.wording import listed
from srp_tui.fleet.columns.evidence import ROLES, means_something_else, readable_share
from srp_tui.fleet.columns.headers import NO_COLUMN, PARTICULARS, header_words, headers_of
from srp_tui.fleet.columns.matching import Matching, Origin
from srp_tui.fleet.columns.ways import past_gaps, what_rows_are
from srp_tui.fleet.parsing.values import read_count
from srp_tui.regimes.facts import COUNTED

_HEADERS_SHOWN = 20
_SAME_SPELLING = 0.85
_LONGEST_SHORT_WORD = 6
_MOST_CELLS = 0.9
_LARGEST_LIKELY_COUNT = 200
_YEAR = re.compile(r"(19[3-9]|20[0-9])[0-9](\.0)?")

# Any other word may change what a header means, as in "deficiency code" or "previous flag".
_IDLE_WORDS = frozenset(
    [
        "ship",
        "ships",
        "the",
        "of",
        "current",
        "total",
        "count",
        "number",
        "no",
        "name",
        "text",
        "level",
        "rating",
    ]
)


def check_columns(matching: Matching) -> None:
    """Refuse a file that cannot give every criterion of the session."""
    if matching.source.inspections_sheet and not matching.source.inspections:
        remedy = "Add " + option("inspections", "FILE") + ", even if that is the fleet's own file."
        raise SrpError("there is no file of inspections.", remedy, place=option("inspections_sheet"))
    for criterion in matching.required:
        if rivals := matching.rivals(criterion):
            raise _which_column(matching, criterion, rivals)
    if missing := matching.missing:
        raise _no_column(matching, missing)
    if waiting := matching.needing_lists:
        raise _no_lists(matching, waiting)


def looks_like_inspections(matching: Matching) -> bool:
    """Whether each row could be one inspection, although the user has not said so."""
    if matching.source.has_history:
        return False
    roles = matching.inspection_columns.keys()
    return {"date", "detained"} <= roles and bool({"deficiencies", "deficiency_code"} & roles)


def ways_on(matching: Matching, lacking: list[Criterion], code: str) -> str:
    unknown = ALLOW_UNKNOWN + " gives the range of results that each ship could have"
    assumed = option("assume", {code: "LEVEL"}) + " stands in with a level of your choice"
    text = "Where the facts are not to be had, " + unknown + ", and " + assumed + "."
    if not matching.source.assume_unlisted and any(map(matching.level_if_unlisted, lacking)):
        text += " " + ASSUME_UNLISTED + " treats a company, flag or RO as one that is on no list."
    return text


def _which_column(matching: Matching, criterion: Criterion, rivals: list[Origin]) -> SrpError:
    headers = listed((f'"{matching.header(column)}"' for _, column in rivals), "or")
    options = listed(
        (column_option(role, matching.header(column), in_quotes) for role, column in rivals), "or"
    )
    refusals = option("columns", {role: NO_COLUMN for role, _ in rivals})
    ways = [
        Way(column_option(role, matching.header(column)), _gives(matching, Origin(role, column)))
        for role, column in rivals
    ]
    return SrpError(
        f"by its cells, {headers} could give {criterion.name}.",
        "Choose: " + options + ". If that is not so, add " + refusals + ".",
        file=matching.table.name,
        forks=[(*ways, Way(refusals, f"no column gives {criterion.name}"))],
    )


def _no_column(matching: Matching, missing: list[Criterion]) -> SrpError:
    headers = [f'"{header}"' for header in matching.table.headers[:_HEADERS_SHOWN]]
    if len(matching.table.headers) > _HEADERS_SHOWN:
        headers.append("…")
    details = [_hint(matching, each) for each in missing]
    details.append(f"Its headers are: {', '.join(headers)}.")
    if looks_like_inspections(matching):
        details.append(IF_BY_INSPECTION)
    cause = f"no column gives {listed(each.code for each in missing)}."
    lacking = [*missing, *matching.needing_lists]
    return SrpError(
        cause,
        ways_on(matching, lacking, missing[0].code),
        file=matching.table.name,
        details=details,
        forks=[*what_rows_are(matching), *_column_forks(matching, missing), past_gaps(matching, lacking)],
    )


def _column_forks(matching: Matching, missing: list[Criterion]) -> list[Fork]:
    """The columns that plainly give a missing fact, and then those that only the user can vouch for."""
    plain: dict[str, Origin] = {}
    doubtful: dict[str, Origin] = {}
    for criterion in missing:
        likely = likely_column(matching, criterion)
        if likely is None or matching.rivals(criterion):
            continue
        if _is_plain(matching, criterion, likely):
            plain.setdefault(likely.role, likely)
        elif not _speaks_of_something_else(matching, likely):
            doubtful.setdefault(likely.role, likely)
    forks = [only_way(_naming(matching, plain))] if plain else []
    if doubtful:
        condition = listed(_gives(matching, each) for each in doubtful.values())
        headers = listed(f'"{matching.header(column)}"' for _, column in doubtful.values())
        forks.append((Way(_naming(matching, doubtful), condition), Way("", f"you do without {headers}")))
    return forks


def _is_plain(matching: Matching, criterion: Criterion, likely: Origin) -> bool:
    """Header and cells must both show it. A number could count anything, and any text could be a name."""
    is_number = criterion.continuous or matching.regime.fact_of(criterion) in COUNTED
    if likely.role in ("ro", "company") or (is_number and likely.role == matching.own_role(criterion)):
        return False
    return _header_fits(matching, criterion, *likely) and _cells_fit(matching, criterion, *likely)


def _speaks_of_something_else(matching: Matching, origin: Origin) -> bool:
    if origin.role not in ROLES:
        return False
    of_inspections = "date" in matching.inspection_columns
    return means_something_else(origin.role, matching.header(origin.column), of_inspections)


def _naming(matching: Matching, origins: dict[str, Origin]) -> str:
    return joined(" ", (column_option(role, matching.header(column)) for role, column in origins.values()))


def _gives(matching: Matching, origin: Origin) -> str:
    return f'"{matching.header(origin.column)}" gives {origin.role}'


def _no_lists(matching: Matching, waiting: list[Criterion]) -> SrpError:
    columns = sorted({matching.origins(each)[0].column for each in waiting})
    names = listed(f'"{matching.header(column)}"' for column in columns)
    code = waiting[0].code
    path = matching.source.path
    if " " in path:
        path = f'"{path}"'
    writing = f"Write one with `srp-tui lists {path} -o lists.toml`, fill it in, and add "
    naming = "If a column holds the performance itself, say so: " + column_option(code) + "."
    return SrpError(
        f"the names under {names} need a lists file that says how each performs.",
        ways_on(matching, waiting, code),
        file=matching.table.name,
        details=[writing + option("lists", "lists.toml") + ". " + naming],
        forks=[*what_rows_are(matching), past_gaps(matching, waiting)],
    )


def likely_column(matching: Matching, criterion: Criterion) -> Origin | None:
    """A spare column whose header and cells both look like the criterion's, or whose cells are telling."""
    roles = [role for role in _roles(matching, criterion) if role not in matching.stated]
    spare = [Origin(role, column) for role in roles for column in matching.spare_columns]
    for role, column in spare:
        header_fits = _header_fits(matching, criterion, role, column)
        if header_fits and _cells_fit(matching, criterion, role, column):
            return Origin(role, column)
    for origin in spare:
        if origin in matching.telling_columns or _holds_years_of_build(matching, origin):
            return origin
    return None


def _holds_years_of_build(matching: Matching, origin: Origin) -> bool:
    """Years could be those of anything, so such a column is only ever suggested."""
    if origin.role != "year_built" or means_something_else(origin.role, matching.header(origin.column)):
        return False
    filled = [text.strip() for text in matching.samples[origin.column] if not is_missing(text)]
    return bool(filled) and all(map(_YEAR.fullmatch, filled))


def column_advice(matching: Matching, likely: Origin) -> str:
    header = matching.header(likely.column)
    advice = f'if "{header}" gives it, add ' + column_option(likely.role, header, in_quotes)
    if _speaks_of_something_else(matching, likely):
        advice += ", though its header speaks of something else"
    return advice


def _roles(matching: Matching, criterion: Criterion) -> list[str]:
    roles = [matching.own_role(criterion), *matching.particulars_for(criterion)]
    return [role for role in roles if role != "company_number"]


def _hint(matching: Matching, criterion: Criterion) -> str:
    if likely := likely_column(matching, criterion):
        return f"  {criterion.name}: " + column_advice(matching, likely)
    roles = listed(_roles(matching, criterion), "or")
    ways = f"add a column {roles}, or name yours: " + column_option(criterion.code, quote=in_quotes)
    if matching.regime.fact_of(criterion) in COUNTED and not matching.source.has_history:
        ways += ", or give " + option("inspections", "FILE")
    return f"  {criterion.name}: " + ways


def _header_fits(matching: Matching, criterion: Criterion, role: str, column: int) -> bool:
    """Whether the header is one that the role goes by, but for a slip or some idle words."""
    if role == matching.own_role(criterion):
        parameter = matching.regime.parameter_for(criterion)
        known = [criterion.name]
        if parameter:
            known += headers_of(parameter)
    else:
        known = [role, *PARTICULARS[role].split(",")]
    said = _telling_words(matching.header(column))
    return bool(said) and any(_same_words(said, _telling_words(header)) for header in known)


def _telling_words(header: str) -> list[str]:
    return [word for word in header_words(header).split() if word not in _IDLE_WORDS]


def _same_words(said: list[str], known: list[str]) -> bool:
    if len(said) != len(known):
        return False
    pairs = zip(sorted(said), sorted(known), strict=True)
    return all(_is_same_word(one, other) for one, other in pairs)


def _is_same_word(one: str, other: str) -> bool:
    """In a short word, one letter makes another word, as in "age" and "page"."""
    if min(len(one), len(other)) <= _LONGEST_SHORT_WORD:
        return one == other
    return SequenceMatcher(None, one, other).ratio() >= _SAME_SPELLING


def _cells_fit(matching: Matching, criterion: Criterion, role: str, column: int) -> bool:
    texts = matching.samples[column]
    is_count = matching.regime.fact_of(criterion) in COUNTED
    if is_count and any((read_count(text) or 0) > _LARGEST_LIKELY_COUNT for text in texts):
        return False
    return readable_share(matching.regime, criterion, role, texts) >= _MOST_CELLS
