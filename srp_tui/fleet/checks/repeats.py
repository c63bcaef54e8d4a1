"""IMO numbers that stand on more than one row."""

import polars as pl

from srp_tui.core.fleet_source import option
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.wording import counted
from srp_tui.fleet.history.identity import ship_keys


class Repeats:
    """Numbers are kept as whole numbers, at four bytes a ship."""

    def __init__(self, file: str, column: int) -> None:
        self._file = file
        self.column = column
        self._numbers = [pl.Series("imo", [], pl.UInt32)]

    def add(self, cells: pl.Series) -> None:
        numbers = cells.cast(pl.UInt32, strict=False)
        if numbers.null_count() > cells.null_count():
            others = ship_keys(cells.filter(numbers.is_null()))
            self._numbers.append(others.cast(pl.UInt32, strict=False).drop_nulls())
        self._numbers.append(numbers.filter(numbers > 0))

    def notice(self) -> str | None:
        numbers = pl.concat(self._numbers).sort()
        repeated = numbers.filter(numbers == numbers.shift()).unique(maintain_order=True)
        if not len(repeated):
            return None
        finding = (
            f"{counted(len(repeated), 'IMO number')} on more than one row, such as {repeated[0]}. "
            "Each row is classified as a ship."
        )
        advice = "If each is one inspection, add " + option("by_inspection") + "."
        return Notice(f"{self._file}: {finding}", advice, Topic.CONTRADICTION, headline=finding)
