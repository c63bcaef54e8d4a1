"""A cell's text as a level, a count or a number."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial

from srp_tui.core.errors import Place, nearest
from srp_tui.core.fleet_source import IF_BY_INSPECTION, column_option, option
from srp_tui.core.messages import Way
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import folded, words
from srp_tui.core.wording import listed
from srp_tui.fleet.limits import MAX_AGE
from srp_tui.fleet.parsing.cells import BadCellError, Gap, bad_cell
from srp_tui.regimes.facts import (
    BLACK_BANDS,
    COUNTED,
    FLAG_COLOURS,
    NO,
    NOT_INSPECTED,
    YES,
    Fact,
    particulars_for,
)
from srp_tui.regimes.regime import Parameter

YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "1.0"), YES),
    **dict.fromkeys(("no", "n", "false", "0", "0.0"), NO),
}

DETAINED = {"detained": YES, "not detained": NO, **YES_NO}

_UNLISTED = ("not listed", "unlisted", "not on the list", "no record")
NEVER_INSPECTED = re.compile(r"not inspected( in \d+ months)?|never inspected|no inspections?|not eligible")
_TWO_OR_MORE = ("2+", "2 or more", "two or more")
_BARE_WORDS = ("low", "medium", "high")
_ALSO_ALLOWED = {
    Fact.DEFICIENCIES: 'a count, "not inspected", or ',
    Fact.DETENTIONS: "a count, or ",
    Fact.FLAG_PERFORMANCE: "White, Grey, Black with its band, or ",
}


def level_reader(criterion: Criterion, parameter: Parameter | None) -> Callable[[str], str]:
    levels = list(map(str, criterion.levels))
    known = _spellings(criterion)
    remedy = f"Write one of: {', '.join(levels)}."
    if parameter and parameter.fact:
        remedy = f"Write {_ALSO_ALLOWED.get(parameter.fact, '')}one of: {', '.join(levels)}."
        if options := [f"{role}=HEADER" for role in particulars_for(parameter.fact)]:
            remedy += " For a column of particulars, use " + option("columns") + f" {listed(options, 'or')}."

    def read(text: str) -> str:
        level = known.get(folded(text))
        if level is None and parameter:
            level = _level_of_fact(parameter, text)
        if level is None:
            # A spreadsheet may write the level 2 as 2.0.
            level = known.get(re.sub(r"(?<=\d)\.0$", "", text))
        if level is None:
            raise bad_cell(text, f"not a level of {criterion.code}", remedy, partial(nearest, known=levels))
        return level

    return read


def read_flag_list(parameter: Parameter, text: str) -> str:
    """A column of the flag list, where a bare "high" could be the best level or the worst band."""
    if level := _level_of_colour(parameter, text):
        return level
    remedy = (
        "Write White, Grey, or Black with its band. "
        "If the column holds levels, use " + column_option(parameter.code) + "."
    )
    raise bad_cell(text, "not a place on the flag list", remedy, partial(nearest, known=FLAG_COLOURS))


def check_one_vocabulary(place: Place, fact: Fact | None, texts: Sequence[str]) -> None:
    """Beside White, "high" may be a band of Black; beside counts, it may mean many. Neither is guessed."""
    if fact is Fact.DEFICIENCIES:
        others = [text for text in texts if read_count(text) is not None]
        wanted = 'counts and "not inspected"'
    elif fact is Fact.FLAG_PERFORMANCE:
        others = [text for text in texts if re.search(r"white|gr[ae]y|black|risk", words(text))]
        wanted = "White, Grey or Black with its band"
    else:
        return
    bare = [text for text in texts if words(text) in _BARE_WORDS]
    if bare and others:
        raise place.error(
            f'it holds both "{others[0]}" and "{bare[0]}", so "{bare[0]}" could mean two things.',
            f"Write {wanted} throughout, or levels throughout.",
        )


def check_counts(place: Place, criterion: Criterion, fact: Fact | None, texts: Sequence[str]) -> None:
    """Yes and no tell of one inspection. Reading only the noes would drop just the detained ships."""
    if fact is not Fact.DETENTIONS:
        return
    levels = _spellings(criterion)
    for text in texts:
        if folded(text) in DETAINED and folded(text) not in levels and read_count(text) is None:
            raise place.error(
                f'"{text}" says whether one inspection ended in a detention, and a count is needed.',
                IF_BY_INSPECTION + " Otherwise give a number of detentions.",
            )


def _spellings(criterion: Criterion) -> dict[str, str]:
    """Each level by its name, and by its description where no other level shares that."""
    described = [folded(text) for text in criterion.descriptions.values()]
    known = {
        folded(text): str(level)
        for level, text in criterion.descriptions.items()
        if described.count(folded(text)) == 1
    }
    if set(criterion.levels) == {YES, NO}:
        known |= YES_NO
    return known | {folded(str(level)): str(level) for level in criterion.levels}


def _level_of_fact(parameter: Parameter, text: str) -> str | None:
    if parameter.fact in COUNTED:
        return _level_of_count(parameter, text)
    if parameter.fact is Fact.FLAG_PERFORMANCE:
        if words(text) in parameter.criterion.levels and words(text) not in _BARE_WORDS:
            return words(text)
        return _level_of_colour(parameter, text)
    if parameter.fact in (Fact.COMPANY_PERFORMANCE, Fact.RO_PERFORMANCE):
        case = parameter.unlisted if words(text) in _UNLISTED else words(text)
        return parameter.gives.get(case)
    return None


def _level_of_count(parameter: Parameter, text: str) -> str | None:
    count = read_count(text)
    if count is not None:
        return parameter.level_of_count(count)
    if NEVER_INSPECTED.fullmatch(words(text)):
        return parameter.gives[NOT_INSPECTED]
    last = parameter.bands[-1].level
    if folded(text) in _TWO_OR_MORE and parameter.level_of_count(2) == last:
        return last
    return None


def _level_of_colour(parameter: Parameter, text: str) -> str | None:
    said = words(text).replace("gray", "grey")
    if said in _UNLISTED:
        return parameter.gives[parameter.unlisted]
    colour = re.sub(r" (list|listed|flag|risk)\b", "", said)
    if said.endswith(" risk") and not said.startswith("black"):
        colour = f"black {colour}"
    if colour.startswith("black") and colour not in FLAG_COLOURS:
        raise BadCellError(
            '"Black" needs its band',
            "Write Black medium, medium to high, high or very high.",
            gap=Gap.NOT_RECOGNISED if colour == "black" else None,
            possible={parameter.gives[band] for band in BLACK_BANDS},
        )
    return parameter.gives.get(colour)


_POINT = re.compile(
    r"[+-]?(?:(?:[0-9]{1,3}(?:[, '][0-9]{3})+|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]{1,2})?"
)
_SWAPPED = str.maketrans(".,", ",.")


def _reading(text: str, decimal: str) -> Fraction | None:
    text = folded(text).replace("−", "-")
    if decimal == "comma":
        text = text.translate(_SWAPPED)
    if len(text) > 60 or not _POINT.fullmatch(text) or re.match(r"[+-]?0,", text):
        return None
    return Fraction(Decimal(re.sub(r"[, ']", "", text)))


def read_number(text: str, decimal: str) -> Fraction:
    number = _reading(text, decimal)
    if number is None:
        raise bad_cell(text, "not a number", f"Give a plain number, with a decimal {decimal}.")
    return number


def read_age(text: str) -> Fraction:
    """No age has thousands, so a point and a comma are both decimal marks."""
    without_unit = re.sub(r" ?(years?|yrs?|y)$", "", folded(text))
    age = _reading(without_unit.replace(",", "."), "point")
    if age is None:
        raise bad_cell(
            text,
            "not a number",
            "Give the age in years. For a column of dates, use " + column_option("keel_date") + ".",
        )
    if age < 0:
        raise BadCellError("the age is negative", "Give the age in years.")
    if age > MAX_AGE:
        raise BadCellError(
            f"the age is over {MAX_AGE} years",
            "Give the age in years. For a column of years, use " + column_option("year_built") + ".",
        )
    return age


def read_count(text: str) -> int | None:
    """A whole number from 0 up, which spreadsheets may write as 3.0 or 3.00E+00; None for anything else."""
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", folded(text)):
        return None  # The mark could stand for thousands.
    number = _reading(text.replace(",", "."), "point")
    if number is None or number.denominator != 1 or not 0 <= number < 10**9:
        return None
    return int(number)


def read_tally(text: str) -> int:
    count = read_count(text)
    if count is None:
        raise bad_cell(text, "not a count", "Give a whole number, from 0 up.")
    return count


def decimal_mark(place: Place, texts: Iterable[str], point_may_group: Callable[[str], bool]) -> str:
    """'point' or 'comma', as a column's numbers show. A column that could be either is refused."""
    point = []
    comma = []
    either = []
    # Bare digits show nothing, and a column of tonnages has many.
    for text in sorted(text for text in texts if not text.isdecimal()):
        by_point = _reading(text, "point")
        by_comma = _reading(text, "comma")
        if by_point == by_comma:
            continue
        if by_comma is None:
            point.append(text)
        elif by_point is None:
            comma.append(text)
        elif "," in text or point_may_group(text):
            either.append(text)
    remedy = "Give " + option("decimal", "point") + " or " + option("decimal", "comma") + "."
    if point and comma:
        raise place.error(f'"{point[0]}" has a decimal point and "{comma[0]}" a decimal comma.', remedy)
    if comma:
        return "comma"
    if either and not point:
        cause = f'the mark in "{either[0]}" could stand for decimals or for thousands.'
        ways = tuple(Way(option("decimal", mark), f"decimals follow a {mark}") for mark in ("point", "comma"))
        raise place.error(cause, remedy, forks=[ways])
    return "point"
