"""A row for each inspection, in the fleet itself or in a file beside it."""

from pathlib import Path

import pytest
import xlsxwriter

from tests.support import oracle
from tests.support.builders import CASES, fleet_file, text_file

LISTS = ("--lists", CASES / "lists.toml")
PARTICULARS = {code: level for code, level in oracle.BEST.items() if code not in ("DEFC", "DETN")}


def visits(*rows, headers=("ship", "IMO", "Date", "Deficiencies", "Detained")):
    return fleet_file(Path("f.csv"), [PARTICULARS | dict(zip(headers, row, strict=True)) for row in rows])


@pytest.fixture
def record(replay):
    """The result for one ship that is best in all else, from rows of date, deficiencies and detention."""

    def record(*rows, options=(), header="ship,date,deficiencies,detained"):
        text_file(
            "i.csv",
            header,
            "s1,2001-01-01,0,no",
            "s1,2030-01-01,0,no",
            *(row if row[:1] in "s," and row.count(",") == 3 else f"s1,{row}" for row in rows),
        )
        return replay(fleet_file(Path("f.csv"), [PARTICULARS]), "--inspections", "i.csv", *options)

    return record


def test_repeated_numbers_get_a_notice(replay):
    done = replay(CASES / "row-per-inspection.csv", *LISTS)
    assert done.column("category") == ["C2", "C1", "C1"]
    assert "1 IMO number on more than one row, such as 1000019" in done.err


@pytest.mark.parametrize(
    ("numbers", "repeated"),
    [(["IMO 1000019", "1000021", "1000019.0"], True), (["", "", "0", "0", "N/A", "N/A", "1000019"], False)],
)
def test_repeats_are_found_in_any_spelling_and_across_batches(replay, monkeypatch, numbers, repeated):
    monkeypatch.setattr("srp_tui.fleet.formats.delimited.BLOCK_BYTES", 30)
    done = replay(fleet_file(Path("f.csv"), [oracle.BEST | {"IMO": number} for number in numbers]))
    assert (done.status, "--by-inspection" in done.err) == (0, repeated)


def test_by_inspection_gives_a_row_for_each_ship(replay):
    done = replay(CASES / "row-per-inspection.csv", *LISTS, "--by-inspection")
    assert [(row["Ship Name"], row["category"]) for row in done.rows] == [("Alder", "C2"), ("Birch", "C1")]
    assert "more than one row" not in done.err


@pytest.mark.parametrize("block", [40, 1 << 20])
def test_the_particulars_are_the_latest_up_to_the_reference_date(replay, monkeypatch, block):
    monkeypatch.setattr("srp_tui.fleet.formats.delimited.BLOCK_BYTES", block)
    path = visits(
        ("latest", "1000019", "2026-07-01", "0", "yes"),
        ("future", "1000019", "2026-07-02", "9", "yes"),
        ("earlier", "1000019", "2024-01-01", "5", "yes"),
        ("later still", "1000021", "2027-02-01", "0", "no"),
        ("only later", "1000021", "2027-01-01", "0", "no"),
        ("unnumbered", "", "2025-01-01", "6", "no"),
        ("unnumbered", "", "2025-02-01", "0", "no"),
    )
    rows = replay(path, "--by-inspection").rows
    assert [(row["ship"], row["DEFC"], row["DETN"]) for row in rows] == [
        ("latest", "low", "more"),
        ("only later", "high", "no"),
        ("unnumbered", "medium", "no"),
    ]


def test_an_old_rows_bad_particulars_do_not_matter(replay):
    text = (CASES / "row-per-inspection.csv").read_text().replace("Malta,BV,9", "Atlantis,BV,9")
    assert replay(text_file("f.csv", text), *LISTS, "--by-inspection").column("category") == ["C2", "C1"]


def test_a_ship_with_and_without_its_number_is_refused(replay):
    path = visits(("Alder", "1000019", "2025-01-01", "0", "no"), ("Alder", "", "2025-02-01", "9", "yes"))
    assert "on some rows and none on others" in replay(path, "--by-inspection").err


@pytest.mark.parametrize("prefix", ["", "inspections."])
def test_other_headers_can_be_named(replay, prefix):
    path = visits(("a", "2025-01-01", "7", "Y"), headers=("ship", "Dia", "Falhas", "Detido"))
    assert "--column inspections.date=HEADER" in replay(path, "--by-inspection").err
    named = (f"--column={prefix}{pair}" for pair in ("date=Dia", "deficiencies=Falhas", "detained=Detido"))
    done = replay(path, "--by-inspection", *named)
    assert (done.column("DEFC"), done.column("DETN")) == (["medium"], ["one"])


def test_an_old_file_says_how_to_see_its_own_time(replay):
    done = replay(visits(("a", "1000019", "2019-03-04", "0", "no")), "--by-inspection")
    assert (done.column("DEFC"), "with --as-of 2019-03-04" in done.err) == (["high"], True)


def test_one_history_at_a_time(replay):
    assert (
        "not both"
        in replay(
            visits(("a", "1", "2025-01-01", "0", "no")), "--by-inspection", "--inspections", "f.csv"
        ).err
    )


def test_a_cell_outside_the_window_does_not_matter(replay, record):
    done = replay(CASES / "fleet.csv", *LISTS, "--inspections", CASES / "old-blank-inspections.csv")
    assert done.column("category") == ["C1", "C1"]
    assert record("2023-06-30,many,perhaps", "2026-07-02,,", "2025-01-01,0,no").column("category") == ["C1"]


def test_nor_does_one_about_another_ship(record):
    assert record("stranger,2025-01-01,,perhaps", "2025-01-01,0,no").column("category") == ["C1"]


@pytest.mark.sampled
@pytest.mark.parametrize("row", ["2023-07-01,0,", "2025-01-01,,no", ",0,no", ",2025-01-01,0,no"])
def test_an_empty_cell_in_the_window_is_an_error_that_offers_the_way_on(record, row):
    assert "--allow-unknown" in record(row).err
    assert record(row, options=["--allow-unknown"]).status == 0


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("rows", "worst", "best"),
    [
        (["2025-01-01,,no"], ("medium", "no"), ("low", "no")),
        (["2025-01-01,,no", "2025-02-01,6,no"], ("medium", "no"), ("medium", "no")),
        (["2025-01-01,0,"], ("low", "one"), ("low", "no")),
        (["2025-01-01,0,", "2025-02-01,0,yes"], ("low", "more"), ("low", "one")),
        (["2025-01-01,0,", "2025-01-01,0,yes"], ("low", "one"), ("low", "one")),
        ([",9,yes"], ("high", "one"), ("medium", "no")),
        ([",9,yes", "2025-01-01,0,no"], ("medium", "one"), ("low", "no")),
    ],
)
def test_an_empty_cell_leaves_open_only_what_it_could_change(record, rows, worst, best):
    (row,) = record(*rows, options=["--allow-unknown"]).rows
    ships = (oracle.BEST | dict(zip(("DEFC", "DETN"), end, strict=True)) for end in (worst, best))
    expected = [float(oracle.value(ship)) for ship in ships]
    assert [float(row["value_low"]), float(row["value_high"])] == pytest.approx(expected, abs=1e-6)


def test_an_assumption_cannot_undo_a_detention_on_record(record):
    options = ["--assume", "DETN=no"]
    assert record("2025-01-01,0,", options=options).column("DETN") == ["no"]
    done = record("2025-01-01,0,", "2025-02-01,0,yes", options=options)
    assert (done.column("DETN"), done.column("assumed")) == (["one"], ["DETN"])


def test_a_column_that_the_inspections_lack_can_be_unknown(record):
    header = "ship,date,deficiencies,remarks"
    assert "--allow-unknown" in record("2025-01-01,0,", header=header).err
    assert record("2025-01-01,0,", header=header, options=["--allow-unknown"]).column("unknown") == ["DETN"]


def test_the_recorded_profile_is_compared(replay):
    ships = [oracle.BEST | {"Risk profile": each} for each in ("LRS", "Low Risk Ship", "Standard", "", "n/a")]
    assert "a profile for 3 ships. Ours agrees on 2 of 3." in replay(fleet_file(Path("f.csv"), ships)).err


@pytest.mark.sampled
@pytest.mark.parametrize(
    "number",
    ["1,000,019", "1.000.019", "1 000 019", "1'000'019", "1.000019E+06", "1000019,00", "IMO-1000019"],
)
def test_an_imo_number_that_was_formatted_as_a_number_is_the_same_ship(replay, number):
    path = visits(("a", "1000019", "2025-01-01", "0", "yes"), ("a", number, "2025-02-01", "0", "yes"))
    assert replay(path, "--by-inspection", "--details").column("DETN") == ["more"]


def workbook(**sheets):
    with xlsxwriter.Workbook("i.xlsx") as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return "i.xlsx"


DETAINED_ONCE = [("ship", "date", "deficiencies", "detained"), ("s1", "2025-01-01", 0, "yes")]


def test_inspections_on_two_sheets_are_to_be_joined_and_not_chosen_from(replay):
    book = workbook(first=DETAINED_ONCE, second=DETAINED_ONCE)
    beside = replay(fleet_file(Path("f.csv"), [PARTICULARS]), "--inspections", book)
    alone = replay(book, "--by-inspection", "--allow-unknown")
    for done in (beside, alone):
        assert done.status == 1
        assert "on one sheet" in done.err
    assert "--sheet" not in beside.err
    assert "--inspections-sheet" in beside.err


def test_the_sheet_of_inspections_can_be_named(replay):
    book = workbook(first=DETAINED_ONCE, second=[*DETAINED_ONCE, ("s1", "2025-06-01", 0, "yes")])
    fleet = fleet_file(Path("f.csv"), [PARTICULARS])
    assert replay(fleet, "--inspections", book, "--inspections-sheet", "second").column("DETN") == ["more"]


def test_the_sheet_of_inspections_is_named_without_the_fleets_option(replay):
    book = workbook(notes=[("Read me",)], visits=DETAINED_ONCE)
    done = replay(fleet_file(Path("f.csv"), [PARTICULARS]), "--inspections", book, "--details")
    assert done.column("DETN") == ["one"]
    assert 'sheet "visits"' in done.err
    assert "--sheet" not in done.err


def test_named_headers_of_inspections_are_found_beneath_a_title(replay):
    book = workbook(
        visits=[
            ("Ship", "todos", "Porto", "Lisboa"),
            ("Navio", "Data", "Falhas", "Detido"),
            ("s1", "2025-01-01", 0, "yes"),
        ]
    )
    headers = {"ship": "Navio", "date": "Data", "deficiencies": "Falhas", "detained": "Detido"}
    options = [f"--column=inspections.{ours}={theirs}" for ours, theirs in headers.items()]
    done = replay(fleet_file(Path("f.csv"), [PARTICULARS]), "--inspections", book, "--details", *options)
    assert done.column("DETN") == ["one"]


def test_the_code_page_of_the_inspections_leaves_a_utf8_fleet_alone(replay):
    path = fleet_file(Path("f.csv"), [PARTICULARS | {"ship": name} for name in ("São João", "Alder")])
    rows = "ship,date,deficiencies,detained\nSão João,2025-01-01,0,yes\nAlder,2025-01-01,0,no\n"
    Path("i.csv").write_text(rows, "cp1252")
    done = replay(path, "--inspections", "i.csv", "--encoding", "cp1252", "--details")
    assert [(row["ship"], row["DETN"]) for row in done.rows] == [("São João", "one"), ("Alder", "no")]
    assert "f.csv: this is UTF-8" in done.err


@pytest.mark.parametrize(
    ("order", "days"),
    [
        ("month-first", ["25/02/2010", "03/08/2014"]),
        ("month-first", ["25.02.2010", "03.08.2014"]),
        ("day-first", ["02/25/2010", "08/03/2014"]),
    ],
)
def test_an_order_of_dates_that_a_column_contradicts_is_not_mended_by_skipping(replay, order, days):
    ageless = {code: level for code, level in oracle.BEST.items() if code != "AGES"}
    path = fleet_file(Path("f.csv"), [ageless | {"keel_date": day} for day in days])
    done = replay(path, "--dates", order, "--skip-bad-rows")
    assert done.status == 1
    assert f'"{days[0]}" is not {order}' in done.err
