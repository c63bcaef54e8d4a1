"""Which company each row names, so that a back-test can keep its ships together."""

import polars as pl

from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.formats.table import Batch
from srp_tui.fleet.parsing.cells import Lookup, Spellings, missing_value
from srp_tui.regimes.lists_file import COMPANIES, Lists
from srp_tui.regimes.name_lists import NameList, company_key

_ROLES = ("company", "company_number")


class Companies:
    """Gives all the spellings of one company one number."""

    def __init__(self, matching: Matching) -> None:
        own = {each.code for each in matching.required}
        self._lookups = {
            role: Lookup(Spellings(matching.columns[role][0]), self._number)
            for role in _ROLES
            if role in matching.columns and role not in own
        }
        self._names = NameList(Lists(), COMPANIES)
        self._numbers: dict[str, int] = {}

    def read(self, batch: Batch) -> list[pl.Series]:
        """A column for the name and one for the IMO number, which `merged` makes one."""
        columns = []
        for role in _ROLES:
            numbers = pl.repeat(None, batch.cells.height, dtype=pl.UInt32, eager=True)
            if lookup := self._lookups.get(role):
                numbers, _ = lookup.read(batch, int, pl.UInt32)
            columns.append(numbers.alias(role))
        return columns

    @staticmethod
    def merged(frame: pl.DataFrame) -> pl.DataFrame:
        """With `company` alone. The IMO number decides, and a row without takes that of the same name."""
        name, number = map(pl.col, _ROLES)
        namesakes = pl.when(name.is_not_null()).then(number.drop_nulls().first().over(name))
        return frame.with_columns(company=pl.coalesce(number, namesakes, name)).drop("company_number")

    def _number(self, text: str) -> int:
        if not self._names.is_name(text):
            raise missing_value(text)
        return self._numbers.setdefault(company_key(text), len(self._numbers))
