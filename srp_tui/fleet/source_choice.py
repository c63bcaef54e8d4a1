"""Which source reads each column of a fleet."""

from datetime import date
from functools import cached_property, partial

from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import Criterion
from srp_tui.fleet.columns.matching import HISTORY, SECTION_OF, Matching, Origin
from srp_tui.fleet.history.history import FromHistory, History
from srp_tui.fleet.limits import MAX_AGE
from srp_tui.fleet.parsing.cells import BadCellError, Spellings
from srp_tui.fleet.parsing.dates import DateReader, age_on
from srp_tui.fleet.parsing.level_words import level_reader, read_flag_list
from srp_tui.fleet.parsing.names import NameReader
from srp_tui.fleet.parsing.quantities import decimal_mark, read_age, read_number
from srp_tui.fleet.parsing.sources import (
    Absent,
    CountedInspections,
    Merged,
    NameOrNumber,
    Numbers,
    Source,
    Words,
)
from srp_tui.regimes.facts import Fact
from srp_tui.regimes.lists_file import SECTIONS, Lists
from srp_tui.regimes.regime import Parameter

_ANY_PLAIN_NUMBER = (-1e20, 1e20)


class SourceChoice:
    def __init__(self, matching: Matching, lists: Lists, as_of: date) -> None:
        self._matching = matching
        self._as_of = as_of
        self.spellings = [Spellings(column) for column in range(len(matching.headers))]
        regime = matching.regime
        audits = [each for each in matching.criteria if regime.fact_of(each) is Fact.FLAG_AUDIT]
        may_lack_audit = all(map(matching.can_do_without, audits))
        self.name_readers = {
            section: NameReader(lists, section, regime, may_lack_audit) for section in SECTIONS
        }

    @cached_property
    def history(self) -> History:
        return History(self._matching, self._as_of)

    def holds_no_formula(self, column: int) -> bool:
        spellings = self.spellings[column]
        return len(spellings.texts) > 1 and spellings.starts_plainly

    def main(self, criterion: Criterion) -> Source:
        """The source that gives a criterion."""
        origins = self._matching.origins(criterion)
        if not origins:
            return Absent(criterion)
        try:
            return self._source(criterion, origins[0], is_main=True)
        except BadCellError as error:
            raise SrpError(
                f"{error.cause}.",
                error.remedy,
                file=self._matching.table.name,
                place="the record of inspections",
            ) from None

    def others(self, criterion: Criterion) -> dict[Origin, Source]:
        """The sources that state the same fact again."""
        origins = self._matching.origins(criterion)[1:] + self._matching.overruled(criterion)
        return {origin: self._source(criterion, origin, is_main=False) for origin in origins}

    def _source(self, criterion: Criterion, origin: Origin, is_main: bool) -> Source:
        matching = self._matching
        parameter = matching.regime.parameter_for(criterion)
        if criterion.continuous:
            return self._numbers(criterion, origin)
        if parameter and origin.role == HISTORY:
            return FromHistory(criterion, parameter, self.history)
        if parameter and origin.role != parameter.code:
            return self._particular(criterion, parameter, origin, is_main)
        spellings = self.spellings[origin.column]
        words = Words(criterion, spellings, level_reader(criterion, parameter))
        if parameter and parameter.fact is Fact.DEFICIENCIES and "inspections" in matching.columns:
            return CountedInspections(
                criterion, parameter, words, spellings, matching.columns["inspections"][0]
            )
        return words

    def _particular(
        self, criterion: Criterion, parameter: Parameter, origin: Origin, is_main: bool
    ) -> Source:
        spellings = self.spellings[origin.column]
        if origin.role not in SECTION_OF:
            return Words(criterion, spellings, partial(read_flag_list, parameter))
        reader = self.name_readers[SECTION_OF[origin.role]]
        read = partial(reader.level, parameter, or_unlisted=is_main)
        numbers = self._matching.columns.get("company_number")
        if is_main and origin.role == "company" and numbers:
            by_name = Words(criterion, Spellings(origin.column), read)
            return Merged(NameOrNumber(reader.names, origin.column, numbers[0]), by_name)
        return Words(criterion, spellings, read)

    def _numbers(self, criterion: Criterion, origin: Origin) -> Numbers:
        matching = self._matching
        role, column = origin
        texts = partial(matching.table.distinct, column)
        if role != matching.own_role(criterion):
            dates = DateReader(matching.place(column), matching.source.dates, texts)
            return Numbers(column, lambda text: age_on(dates.day_or_year(text, self._as_of), self._as_of))
        if matching.regime.fact_of(criterion) is Fact.AGE:
            return Numbers(column, read_age, (0, MAX_AGE))
        mark = matching.source.decimal or decimal_mark(
            matching.place(column), texts(), matching.table.point_may_group
        )
        plain = _ANY_PLAIN_NUMBER if mark == "point" else None
        return Numbers(column, partial(read_number, decimal=mark), plain)
