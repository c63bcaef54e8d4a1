"""Stray quotation marks never swallow rows, and a header out of reach is named."""

from pathlib import Path

import pytest

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.opening import open_table

FILES = Path(__file__).parent.parent / "files"
HEADER = ["Ship", "Type", "Age", "Flag", "Remarks"]
KNOWN = {*HEADER[:4], "IMO", "Date", "Deficiencies", "Detained", "ACCI", "AGES", "DEFC", "DETN"}


def read(path="f.csv"):
    table = open_table(str(path), KNOWN.__contains__)
    return [row for batch in table.batches() for row in batch.cells.rows()]


def refusal(path="f.csv"):
    with pytest.raises(SrpError) as raised:
        read(path)
    assert raised.value.file == str(path)
    return raised.value


def fleet():
    return [[*HEADER], *([f"a{number}", "Oil tanker", "5", "Malta", "none"] for number in range(1, 6))]


def save(rows, separator=",", ending="\n"):
    Path("f.csv").write_bytes("".join(separator.join(row) + ending for row in rows).encode())


def quote(rows, start, end):
    rows[start[0]][start[1]] = '"' + rows[start[0]][start[1]]
    rows[end[0]][end[1]] += '"'
    return rows


@pytest.mark.parametrize(
    ("name", "place"),
    [("stray-quotes.csv", "lines 2 to 4"), ("stray-quotes-inspections.csv", "lines 3 to 5")],
)
def test_stray_quotes_in_the_remarks(name, place):
    error = refusal(FILES / name)
    assert error.place == f'{place}, column "Remarks"'
    assert "look like rows" in error.cause


@pytest.mark.sampled
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])  # The last needs the careful reader.
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", "])
@pytest.mark.parametrize("first", [0, 1, 3])
def test_rows_fused_between_any_two_columns(first, separator, ending):
    for last in (first + 1, first + 2):
        for opening in (0, 2, 4):
            for closing in (0, 2, 4):
                save(quote(fleet(), (first, opening), (last, closing)), separator, ending)
                assert refusal().place.startswith(f"lines {first + 1} to {last + 1}")


@pytest.mark.parametrize("ending", ["\n", "\r"])
def test_fused_rows_that_leave_out_their_last_cells(ending):
    rows = fleet()
    rows[0] += [f"extra {number}" for number in range(5)]
    save(quote(rows, (2, 1), (3, 1)), ending=ending)
    assert refusal().place == 'lines 3 to 4, column "Type"'


def test_a_title_that_swallows_the_header():
    save(quote([["Fleet list"], *fleet()], (0, 0), (3, 4)))
    assert refusal().place == "lines 1 to 4"


def test_a_quote_left_open_in_a_title_is_named():
    save([["Report"], ['"Fleet list'], *fleet()])
    assert refusal().place == "line 2"


@pytest.mark.sampled
@pytest.mark.parametrize("ending", ["\n", "\r"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("column", [0, 2, 4])
@pytest.mark.parametrize(
    "remark",
    [
        "two\nlines",
        "Synthetic Shipping, Ltd\n12, Quay Street, Floor 3, Piraeus, Greece\nTel. 1, 2",
        "12 Quay Street,Piraeus\nAttica,Greece",
        "Found:\nrust; leaks; no charts; no flares; old food",
        "Codes:\n01101,01102,01103,01104,01105,01106,01107,01108,01109,01110,01111,01112",
    ],
)
def test_a_real_remark_of_several_lines_is_read(remark, column, separator, ending):
    rows = fleet()
    rows[0][4] = '"Remarks,\nif any"'
    rows[1][column] = f'"{remark}"'
    save(rows, separator, ending)
    cells = read()
    assert (len(cells), cells[0][column]) == (5, remark)


def test_a_cell_too_long_for_the_reader_is_told_from_a_stray_quote():
    save([*fleet(), ["x" * 200_000]])
    assert "longer than 10,000" in refusal().cause
    save([*fleet(), ['"x"y']])
    assert "longer" not in refusal().cause


def test_a_header_below_the_limit_is_named():
    error = refusal(FILES / "long-preamble.csv")
    assert error.place == "line 51"
    assert "49" in error.cause


@pytest.mark.sampled
@pytest.mark.parametrize("separator", [",", ";"])
@pytest.mark.parametrize("title", [["title"], ["Flag", "Malta"], ["a, b; c"]])
def test_the_limit_on_lines_above_the_header(title, separator):
    save([*[title] * 49, [], *fleet()], separator)
    assert len(read()) == 5
    save([*[title] * 3000, [], *fleet()], separator)
    assert refusal().place == "line 3002"


def test_unknown_headers_above_many_rows_are_no_preamble():
    save([list("abcde"), *fleet()[1:] * 30])
    assert len(read()) == 150


@pytest.mark.parametrize(("row", "kept"), [("a2,Tug,5,Malta,", True), ("a2,Tug,5,Malta", False), ("", False)])
def test_lines_are_kept_for_copying_only_if_each_has_every_cell(row, kept):
    Path("f.csv").write_text("\n".join([",".join(HEADER), "a1,Tug,5,Malta,", row, "a3,Tug,5,Malta,x\n"]))
    (batch,) = open_table("f.csv", KNOWN.__contains__).batches()
    assert (batch.plain_csv is not None) == kept
