"""Where the date of a ship's last inspection comes from."""

from datetime import date
from pathlib import Path

import pytest

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.features.priorities.last_inspection import last_inspections
from srp_tui.fleet.fleet import load_fleet
from tests.support import oracle
from tests.support.builders import fleet_file, text_file

AS_OF = date(2026, 7, 1)


@pytest.fixture
def last(paper):
    def last(*cells, header="last_inspection", **options):
        path = fleet_file(Path("f.csv"), [oracle.A6 | {header: cell} for cell in cells])
        return last_inspections(load_fleet(FleetSource(str(path), as_of=AS_OF, **options), paper.criteria))

    return last


def inspections(*rows):
    return str(text_file("i.csv", "ship,date,deficiencies,detained", *(f"{row},0,no" for row in rows)))


@pytest.mark.parametrize("header", ["last_inspection", "Date of last inspection", "Last PSC Inspection"])
def test_the_usual_headers_and_spellings(last, header):
    found = last("31/08/2025", "05/02/2024", "1 March 2026", header=header)
    assert found.days.to_list() == [date(2025, 8, 31), date(2024, 2, 5), date(2026, 3, 1)]
    assert found.notices == ()


def test_any_header_can_be_named(last):
    assert last("2025-08-31", header="Visita").days is None
    found = last("05/02/2019", header="Visita", columns={"last_inspection": "Visita"}, dates="month-first")
    assert found.days.to_list() == [date(2019, 5, 2)]


def test_a_blank_or_later_date_is_no_inspection(last):
    found = last("", "never", "Not inspected", "n/a", "2026-07-02", "2026-07-01")
    assert found.days.to_list() == [None] * 5 + [AS_OF]
    assert "lies after 2026-07-01, the reference date, for 1 ship" in found.notices[0]


def test_an_empty_column_is_no_dates_at_all(last):
    assert last("", "").days is None


@pytest.mark.parametrize("cell", ["soon", "2025-02-30", "#REF!", "45000"])
def test_a_bad_date_is_refused_with_its_line(last, cell):
    with pytest.raises(SrpError) as refusal:
        last("2025-08-31", cell)
    assert f'    line 3: "{cell}"' in refusal.value.details


def test_classify_never_reads_the_column(replay):
    assert replay(fleet_file(Path("f.csv"), [oracle.A6 | {"last_inspection": "soon"}])).status == 0


def test_the_record_gives_the_latest_up_to_the_date_however_old(last):
    record = inspections("s1,2026-07-01", "s1,2026-07-02", "s1,2025-01-01", "s2,2011-03-04", "s3,2026-08-01")
    assert last("", "", "", "", inspections=record).days.to_list() == [AS_OF, date(2011, 3, 4), None, None]


def test_the_later_of_the_record_and_the_column_counts(last):
    record = inspections("s1,2025-01-01", "s2,2025-01-01")
    found = last("2026-01-01", "2024-01-01", "2023-01-01", inspections=record)
    assert [day.year for day in found.days] == [2026, 2025, 2023]


def test_an_undated_inspection_is_announced(last):
    found = last("", "", inspections=inspections("s1,2025-01-01", "s1,", "s2,2024-01-01"), allow_unknown=True)
    assert found.days.to_list() == [date(2025, 1, 1), date(2024, 1, 1)]
    assert found.notices[0].startswith("An inspection has no date for 1 ship.")
