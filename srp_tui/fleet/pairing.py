"""Which ship of an earlier fleet each of today's is: by IMO number, and otherwise by name."""

import polars as pl
from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import option
from srp_tui.core.wording import counted
from srp_tui.fleet.history.inspections import ship_keys


@frozen(eq=False)
class ShipIdentities:
    file: str
    names: pl.Series
    imo_numbers: pl.Series
    """Both as the file spells them; null where it has none."""


@frozen(eq=False)
class ShipPairs:
    earlier_rows: pl.Series
    """For each of today's ships; null for one that is new or doubtful."""
    doubtful: pl.Series
    """Whether each could be an earlier ship, though it is not clear which."""
    gone: pl.Series
    """The earlier rows that none of today's ships is, or could be."""


def pair_by_line(now: pl.Series, earlier: pl.Series) -> ShipPairs:
    """For two readings of one file, by the lines that they give."""
    rows = _looked_up(now, earlier)
    return ShipPairs(rows, pl.repeat(False, len(now), eager=True), (~earlier.is_in(now.implode())).arg_true())


def pair_ships(now: ShipIdentities, earlier: ShipIdentities) -> ShipPairs:
    numbers = ship_keys(now.imo_numbers)
    earlier_numbers = ship_keys(earlier.imo_numbers)
    _refuse_repeats(earlier.file, earlier_numbers)
    rows = _looked_up(numbers, earlier_numbers)
    doubtful = pl.repeat(False, len(rows), eager=True)
    accounted_for = pl.repeat(False, len(earlier_numbers), eager=True).scatter(rows.drop_nulls(), True)
    if numbers.has_nulls() or earlier_numbers.has_nulls():
        waiting = pl.DataFrame({"name": ship_keys(now.names), "number": numbers}).with_row_index("row")
        waiting = waiting.filter(rows.is_null())
        known = pl.DataFrame(
            {"name": ship_keys(earlier.names), "number": earlier_numbers, "taken": accounted_for}
        )
        known = known.with_row_index("earlier")
        found = _by_name(waiting, known)
        sure = found.filter("sure")
        rows = rows.scatter(sure["row"], sure["earlier"])
        unsure = found.filter(~pl.col("sure"))
        nameless = waiting.filter(pl.col("name").is_null(), pl.col("number").is_null())
        doubtful = doubtful.scatter(pl.concat([unsure["row"], nameless["row"]]), True)
        accounted_for = accounted_for.scatter(sure["earlier"], True)
        accounted_for |= known["name"].is_in(unsure["name"].implode()).fill_null(False)
    if rows.count() == 0:
        raise SrpError(
            f"none of its ships can be matched with one in {now.file}, by IMO number or by name.",
            "Give an earlier export of the same fleet, with " + option("before", "FILE") + ".",
            file=earlier.file,
        )
    return ShipPairs(rows, doubtful, (~accounted_for).arg_true())


def _looked_up(keys: pl.Series, among: pl.Series) -> pl.Series:
    """For each key, its row among the others, which are distinct; null if it is not there."""
    rows = among.alias("key").to_frame().with_row_index("row")
    return keys.alias("key").to_frame().join(rows, on="key", how="left", maintain_order="left")["row"]


def _by_name(waiting: pl.DataFrame, known: pl.DataFrame) -> pl.DataFrame:
    """The waiting rows that an `earlier` ship could be, and whether that is `sure`.

    Two ships that both have a number are told apart by it, whatever their names.
    """
    numberless = known.filter(pl.col("number").is_null())
    found = pl.concat(
        [
            waiting.filter(pl.col("number").is_null()).join(_namesakes(known), on="name"),
            waiting.filter(pl.col("number").is_not_null()).join(_namesakes(numberless), on="name"),
        ]
    )
    is_only_claim = pl.col("earlier").is_unique()
    return found.with_columns(sure=~pl.col("shared") & ~pl.col("taken") & is_only_claim)


def _namesakes(ships: pl.DataFrame) -> pl.DataFrame:
    """One of the ships of each name, and whether it is `shared`."""
    ships = ships.drop("number").drop_nulls("name")
    if ships["name"].n_unique() == ships.height:
        return ships.with_columns(shared=False)
    return ships.with_columns(shared=pl.col("name").is_duplicated()).unique("name", keep="first")


def _refuse_repeats(file: str, numbers: pl.Series) -> None:
    given = numbers.drop_nulls()
    if given.n_unique() == len(given):
        return
    repeated = given.filter(given.is_duplicated()).unique(maintain_order=True)
    raise SrpError(
        f"it has {counted(len(repeated), 'IMO number')} on more than one row, such as {repeated[0]}, "
        "so it is not clear what such a ship was.",
        "Keep one row for each ship. If each row is one inspection, add " + option("by_inspection") + ".",
        file=file,
    )
