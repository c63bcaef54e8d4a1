"""Records in JSON and XML, in the layouts that services export."""

import json
from pathlib import Path

import pytest

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.opening import open_table

KNOWN = {"ship", "age", "flag", "date", "name", "type", "id"}
HEADERS = ["ship", "age", "flag"]
ROWS = [["a", "5", "Malta"], ["b", "6", "Palau"]]
RECORDS = [dict(zip(HEADERS, row, strict=True)) for row in ROWS]
A = "<ship>a</ship><age>5</age><flag>Malta</flag>"
B = "<ship>b</ship><age>6</age><flag>Palau</flag>"


def opened(content, **options):
    Path("f").write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
    return open_table("f", KNOWN.__contains__, **options)


def records(table):
    rows = [row for batch in table.batches() for row in batch.cells.rows()]
    return [dict(zip(table.headers, row, strict=True)) for row in rows]


def fields(row):
    return "".join(f'<field name="{key}">{text}</field>' for key, text in row.items())


LAYOUTS = {
    "wrapped": {"status": "ok", "name": "x", "result": {"count": 2, "ships": RECORDS}},
    "described": {"result": {"fields": [{"id": key, "type": "text"} for key in HEADERS], "records": RECORDS}},
    "rows": {"columns": HEADERS, "data": ROWS},
    "rows, described elsewhere": {"meta": {"columns": [{"name": key} for key in HEADERS]}, "data": ROWS},
    "rows with an index": {"columns": HEADERS, "index": [0, 1], "data": ROWS},
    "header row": [HEADERS, *ROWS],
    "wrapped header row": {"range": "A1:C3", "values": [HEADERS, *ROWS]},
    "lines": "\n".join(map(json.dumps, RECORDS)),
    "lines of lists": "\n".join(map(json.dumps, [HEADERS, *ROWS])),
    "columns": {"ship": ["a", "b"], "age": ["5", "6"], "flag": ["Malta", "Palau"]},
    "keyed columns": {key: {"0": RECORDS[0][key], "1": RECORDS[1][key]} for key in HEADERS},
    "elements": f"<fleet><v>{A}</v><v>{B}</v></fleet>",
    "called table": f"<table><row>{A}</row><row>{B}</row></table>",
    "unlike tags": f"<fleet><tanker>{A}</tanker><tug>{B}</tug></fleet>",
    "attributes": '<f><v ship="a" age="5" flag="Malta"/><v ship="b" age="6"><flag>Palau</flag></v></f>',
    "named cells": f"<data><row>{fields(RECORDS[0])}</row><row>{fields(RECORDS[1])}</row></data>",
    "namespaces": (
        '\n<?xml version="1.0"?><!-- <p> --><s:Envelope xmlns:s="urn:s" xmlns="urn:d"><s:Body>'
        f'<v xmlns:x="urn:x" xsi:type="t">{A.replace("age", "x:age")}</v><v>{B}</v></s:Body></s:Envelope>'
    ),
    "schema": (
        '<set><xs:schema><xs:element name="a" type="t"/><xs:element name="b" type="t"/></xs:schema>'
        f"<v>{A}</v><v>{B}</v></set>"
    ),
    "spelled out": f"<!DOCTYPE f><f><v>{A.replace('Malta', ' <![CDATA[Mal]]>t&#97; ')}</v><v>{B}</v></f>",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_records(layout):
    table = opened(LAYOUTS[layout])
    assert [{key: row[key] for key in row if key != "key"} for row in records(table)] == RECORDS
    assert table.notices == ()


def test_records_under_their_keys_keep_them():
    assert records(opened({"7": RECORDS[0], "8": RECORDS[1]}))[1] == RECORDS[1] | {"key": "8"}


@pytest.mark.parametrize("content", [RECORDS[0], {"result": RECORDS[0]}, f"<fleet><v>{A}</v></fleet>"])
def test_one_record(content):
    assert records(opened(content)) == RECORDS[:1]


def test_a_wrapper_is_no_record_where_the_headers_are_foreign():
    assert records(opened({"name": "x", "navios": [{"navio": "a"}]})) == [{"navio": "a"}]


def test_nested_fields_are_headed_by_their_path():
    table = opened('<f><v><flag code="MT">Malta</flag></v><v><flag>Palau</flag><a><b>1</b></a></v></f>')
    assert records(table) == [
        {"flag.code": "MT", "flag": "Malta", "a.b": None},
        {"flag.code": None, "flag": "Palau", "a.b": "1"},
    ]


def test_a_list_with_no_known_header_is_passed_over_with_a_notice():
    table = opened({"links": [{"href": "x"}], "ships": RECORDS})
    assert records(table) == RECORDS
    assert 'the list "ships" is read' in table.notices[0]


@pytest.mark.parametrize(
    "content",
    [
        {"june": RECORDS, "july": RECORDS[1:]},
        {"june": RECORDS, "july": RECORDS[1]},
        {"june": {"ships": RECORDS}, "more": {"july": {"columns": HEADERS, "data": ROWS[1:]}}},
        f"<f><june>{A}</june><june>{B}</june><july>{B}</july></f>",
    ],
)
def test_two_lists_are_never_guessed(content):
    with pytest.raises(SrpError, match=r"june.* and .*july.* could each be the one meant.*--sheet"):
        opened(content)
    name = "july.data" if "more" in content else "July"
    assert records(opened(content, sheet=name)) == RECORDS[1:]


def test_records_in_groups_take_their_groups_fields():
    ports = {"ports": [{"name": "x", "ships": RECORDS}, {"name": "y", "ships": []}]}
    with pytest.raises(SrpError, match=r'--sheet "?ports\.ships'):
        opened(ports)
    table = opened(ports, sheet="ships")
    assert records(table) == [record | {"ports.name": "x"} for record in RECORDS]
    assert "no row for 1 record" in table.notices[0]


ENTITY = '<!DOCTYPE f [<!ENTITY a "Malta">]>'
SPREADSHEET = '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">&a;</Workbook>'
REFUSED = {
    "deep lists": ("[" * 100_000 + "]" * 100_000, "more than 32 levels"),
    "less deep lists": ("[" * 40 + "1" + "]" * 40, "more than 32 levels"),
    "deep wrappers": ('{"a":' * 40 + json.dumps(RECORDS) + "}" * 40, "more than 32 levels"),
    "deep fields": ("[" + '{"ship":' * 40 + "1" + "}" * 40 + "]", "more than 32 levels"),
    "deep cell": ('[{"ship":' + "[" * 40 + "1" + "]" * 40 + "}]", "more than 32 levels"),
    "deep elements": ("<a>" * 100_000, "line 1: it is nested more than 32 levels"),
    "entity": (f"{ENTITY}<f><v><flag>&a;</flag></v></f>", "declares entities"),
    "entity of a DTD": ('<!DOCTYPE f SYSTEM "f.dtd"><f><v flag="&a;"/></f>', "declares entities"),
    "entity in a spreadsheet": (ENTITY + SPREADSHEET, "declares entities"),
    "cut off": (f"\n<f><v>{A}</v>\n<v>", "line 3: the XML is not valid"),
    "short row": ({"columns": HEADERS, "data": [ROWS[0], ["b", "Palau"]]}, "record 2: it has 2 cells for 3"),
    "no record": ([RECORDS[0], "b"], "record 2: it is not a record"),
    "empty": ({"status": "ok", "ships": []}, "no table or list"),
    "wide": ([{f"k{number}": 1} for number in range(1001)], "more than 1,000 columns"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_cannot_be_read_is_refused(case):
    content, message = REFUSED[case]
    with pytest.raises(SrpError, match=message):
        opened(content)


def test_the_deepest_that_is_allowed():
    assert records(opened('{"a":' * 30 + json.dumps(RECORDS) + "}" * 30)) == RECORDS
    assert records(opened("<w>" * 29 + f"<v>{A}</v><v>{B}</v>" + "</w>" * 29)) == RECORDS
