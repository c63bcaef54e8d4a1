"""Which ship of an earlier fleet each of today's is: by IMO number, and otherwise by name."""

from concurrent.futures import ThreadPoolExecutor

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


def match_ships(now: ShipIdentities, earlier: ShipIdentities) -> ShipPairs:
    numbers, earlier_numbers = _side_by_side(now.imo_numbers, earlier.imo_numbers)
    _refuse_repeats(earlier, earlier_numbers)
    rows = _looked_up(numbers, earlier_numbers)
    doubtful = pl.repeat(False, len(rows), eager=True)
    accounted_for = pl.repeat(False, len(earlier_numbers), eager=True).scatter(rows.drop_nulls(), True)
    if numbers.has_nulls() or earlier_numbers.has_nulls():
        names, earlier_names = _side_by_side(now.names, earlier.names)
        waiting = pl.DataFrame({"name": names, "number": numbers}).with_row_index("row")
        waiting = waiting.filter(rows.is_null())
        known = pl.DataFrame({"name": earlier_names, "number": earlier_numbers, "taken": accounted_for})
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


def _side_by_side(one: pl.Series, other: pl.Series) -> list[pl.Series]:
    """The keys of both, each made on a core of its own."""
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(_short_keys, (one, other)))


def _short_keys(cells: pl.Series) -> pl.Series:
    """Hashes join far faster than texts. Among a million ships, two clash in one run of ten million."""
    keys = ship_keys(cells)
    return keys.hash().set(keys.is_null(), None)


def _looked_up(keys: pl.Series, among: pl.Series) -> pl.Series:
    """For each key, its row among the others, which are distinct; null if it is not there."""
    rows = among.alias("key").to_frame().with_row_index("row")
    return keys.alias("key").to_frame().join(rows, on="key", how="left", maintain_order="left")["row"]


def _by_name(waiting: pl.DataFrame, known: pl.DataFrame) -> pl.DataFrame:
    """The waiting rows that an `earlier` ship could be, and whether that is `sure`.

    Two ships that both have a number are told apart by it, whatever their names.
    """
    has_number = pl.col("number").is_not_null()
    found = waiting.filter(~has_number).join(_namesakes(known), on="name")
    numbered = waiting.filter(has_number)
    if numbered.height:
        found = found.vstack(numbered.join(_namesakes(known.filter(~has_number)), on="name"))
    is_contested = _is_repeated(found["earlier"])
    return found.with_columns(sure=~pl.col("shared") & ~pl.col("taken") & ~is_contested)


def _namesakes(ships: pl.DataFrame) -> pl.DataFrame:
    """One of the ships of each name, and whether it is `shared`."""
    ships = ships.drop("number").drop_nulls("name")
    ships = ships.with_columns(shared=_is_repeated(ships["name"]))
    if ships["shared"].any():
        return ships.unique("name", keep="first")
    return ships


def _is_repeated(keys: pl.Series) -> pl.Series:
    """Counting them first is several times as quick where none is."""
    if keys.n_unique() == len(keys):
        return pl.repeat(False, len(keys), eager=True)
    return keys.is_duplicated()


def _refuse_repeats(ships: ShipIdentities, keys: pl.Series) -> None:
    if not _is_repeated(keys.drop_nulls()).any():
        return
    given = ship_keys(ships.imo_numbers).drop_nulls()
    repeated = given.filter(given.is_duplicated()).unique(maintain_order=True)
    raise SrpError(
        f"it has {counted(len(repeated), 'IMO number')} on more than one row, such as {repeated[0]}, "
        "so it is not clear what such a ship was.",
        "Keep one row for each ship. If each row is one inspection, add " + option("by_inspection") + ".",
        file=ships.file,
    )
