"""The sheets of ODS. Its rows and cells may say that they repeat, and only filled ones are repeated here."""

import html
import re
from zipfile import ZipFile

import polars as pl

from srp_tui.fleet.formats.sheets import (
    FILLED,
    TAG,
    DamagedError,
    Sheet,
    TooLargeError,
    attribute,
    date_text,
    first_position,
    tags,
)
from srp_tui.fleet.limits import MAX_SHEET_CELLS

CONTENT = "content.xml"
_TAGS = "|".join(
    [
        r"<style:style\s[^>]*[^/]>\s*<style:table-properties\s[^>]*>",
        r"""<table:table\s(?:[^>"']|"[^"]*"|'[^']*')*>""",
        r"<table:table-row(?:\s[^>]*)?/?>",
        r"""<table:(?:covered-)?table-cell(?:[^>"']|"[^"]*"|'[^']*')*?"""
        r"(?:/>|>(?s:.*?)</table:(?:covered-)?table-cell>)",
    ]
)
_ROW_START = re.compile(rb"<table:table-row[\s>]")
_ATTRIBUTE = re.compile(r"""([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_OPENING_TAG = re.compile(r"""(?:[^>"']+|"[^"]*"|'[^']*')*+>""")
_NOT_THE_CELLS_OWN = re.compile(r"<(office:annotation|draw:[\w-]+)[\s>].*?</\1>", re.DOTALL)
_PARAGRAPH = re.compile(r"<text:p(?:\s[^>]*)?(?<!/)>(.*?)</text:p>", re.DOTALL)
_SPACES = re.compile(r"""<text:s(?:\s+text:c=["']([0-9]{1,4})["'])?\s*/>""")
_PLAIN_TEXT = re.compile(
    r'<table:table-cell(?: table:style-name="[^"]*"| (?:office|calcext):value-type="string")*>'
    r"<text:p>([^<&]*)</text:p></table:table-cell>"
)
"""The commonest cell, which is worth a short cut."""
_CELL_FACTS = pl.Schema({"text": pl.String, "across": pl.Int64, "uncalculated": pl.Boolean})


class OdsBook:
    def __init__(self, archive: ZipFile) -> None:
        self.visible: dict[str, bool] = {}
        self._hidden_styles: set[str] = set()
        self._last_row = 0
        with archive.open(CONTENT) as file:
            self._runs = pl.concat(map(self._filled_runs, tags(file, _TAGS, _ROW_START)))

    def sheet(self, title: str) -> Sheet:
        runs = self._runs.filter(pl.col("sheet") == list(self.visible).index(title) + 1)
        # The rows were counted from the start of the book.
        runs = runs.with_columns(pl.col("row") - pl.col("row").first()).filter(~pl.col("is_sheet"))
        if runs["row"].has_nulls():
            raise DamagedError
        uncalculated = first_position(runs.filter("uncalculated"))
        cells = runs.filter(FILLED)
        if (cells["down"].cast(pl.Float64) * cells["across"]).sum() > MAX_SHEET_CELLS:
            raise TooLargeError
        for place, repeats in (("row", "down"), ("column", "across")):
            places = pl.int_ranges(place, pl.col(place) + pl.col(repeats))
            cells = cells.with_columns(places.alias(place)).explode(place)
        hidden_rows = set(cells.filter("hidden")["row"].unique())
        cells = cells.select("row", "column", "text").sort("row", maintain_order=True)
        return Sheet(title, cells, hidden_rows, uncalculated)

    def _filled_runs(self, found: pl.DataFrame) -> pl.DataFrame:
        """The start of each sheet, and each run of equal cells that hold something."""
        is_style = TAG.str.starts_with("<style:")
        for style in map(_attributes, found.filter(is_style)["tag"]):
            if style.get("table:display") == "false":
                self._hidden_styles.add(style["style:name"])
        found = found.filter(~is_style).with_columns(
            is_sheet=TAG.str.contains(r"^<table:table\s"), is_row=TAG.str.starts_with("<table:table-row")
        )
        is_sheet = pl.col("is_sheet")
        is_row = pl.col("is_row")
        found = found.with_columns(sheet=is_sheet.cum_sum() + len(self.visible))
        for sheet in map(_attributes, found.filter(is_sheet)["tag"]):
            title = sheet.get("table:name", "")
            while title in self.visible:
                title += "'"
            self.visible[title] = sheet.get("table:style-name") not in self._hidden_styles

        distinct = found.filter(~is_sheet & ~is_row).select(TAG.unique())
        facts = pl.DataFrame(list(map(_cell_facts, distinct["tag"])), _CELL_FACTS, orient="row")
        found = found.join(distinct.hstack(facts), on="tag", how="left", maintain_order="left")
        found = found.with_columns(row_tag=pl.when(is_row).then(TAG))
        down = pl.when(is_row).then(attribute("table:number-rows-repeated", "row_tag").fill_null("1"))
        hidden = attribute("table:visibility", "row_tag").is_in(["collapse", "filter"]).fill_null(False)
        found = found.with_columns(down=down.cast(pl.Int64), hidden=pl.when(is_row).then(hidden))

        rows_so_far = pl.col("down").fill_null(0).cum_sum() + self._last_row
        cells_so_far = pl.col("across").fill_null(0).cum_sum()
        cells_in_row = cells_so_far - pl.when(is_row).then(cells_so_far).forward_fill()
        first_of_run = rows_so_far - pl.col("down").forward_fill() + 1
        self._last_row += int(found["down"].sum())
        return found.select(
            "sheet",
            "is_sheet",
            pl.col("down", "hidden").forward_fill(),
            *_CELL_FACTS,
            row=pl.when(is_sheet).then(rows_so_far).otherwise(first_of_run),
            column=cells_in_row - pl.col("across") + 1,
        ).filter(is_sheet | FILLED | pl.col("uncalculated"))


def _attributes(tag: str) -> dict[str, str]:
    return {name: html.unescape(double or single) for name, double, single in _ATTRIBUTE.findall(tag)}


def _cell_facts(cell: str) -> tuple[str, int, bool]:
    """As `_CELL_FACTS` lists them."""
    if plain := _PLAIN_TEXT.fullmatch(cell):
        return plain[1], 1, False
    inside = _OPENING_TAG.sub("", cell, count=1)
    attributes = _attributes(cell.removesuffix(inside))
    across = int(attributes.get("table:number-columns-repeated", 1))
    if across < 1:
        raise ValueError(across)
    text = _text(attributes, inside)
    uncalculated = "table:formula" in attributes and not text and "<text:p" not in inside
    return text, across, uncalculated and attributes.get("office:value-type") != "string"


def _text(attributes: dict[str, str], inside: str) -> str:
    shown = "\n".join(_PARAGRAPH.findall(_NOT_THE_CELLS_OWN.sub("", inside)))
    if "<" in shown:
        shown = _SPACES.sub(lambda spaces: " " * int(spaces[1] or 1), shown)
        shown = shown.replace("<text:line-break/>", "\n").replace("<text:tab/>", "\t")
        shown = re.sub("<[^>]*>", "", shown)
    shown = html.unescape(shown)
    # Older programs give an error the value 0.
    if re.fullmatch("#[A-Z/0]+[!?]?|Err:[0-9]+", shown):
        return shown
    if "office:value" in attributes:
        return attributes["office:value"].removesuffix(".0")
    if "office:date-value" in attributes:
        return date_text(attributes["office:date-value"])
    return attributes.get("office:boolean-value") or attributes.get("office:string-value") or shown
