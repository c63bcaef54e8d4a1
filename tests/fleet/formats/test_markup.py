"""What web sites export as .xls: HTML tables and XML Spreadsheet 2003."""

from pathlib import Path

import pytest

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.opening import open_table

FILES = Path(__file__).parent.parent / "files"
KNOWN = {"Ship", "Age", "Flag"}
HEADER = "<tr><th>Ship</th><th>Age</th><th>Flag</th></tr>"
TABLE = f"<table>{HEADER}<tr><td>a</td><td>5</td><td>Malta</td></tr></table>"


def opened(content, **options):
    Path("f.xls").write_bytes(content.encode() if isinstance(content, str) else content)
    return open_table("f.xls", KNOWN.__contains__, **options)


def cells(table):
    return [row for batch in table.batches() for row in batch.cells.rows()]


def test_an_export():
    table = opened((FILES / "html-export.xls").read_bytes())
    assert table.headers[:3] == ("Ship", "Type", "Age")
    assert cells(table) == [("Alder", "Container", "5", "0", "0", "Synthetic Shipping", "Malta", "BV")]


@pytest.mark.parametrize(
    "page",
    [
        f"<!DOCTYPE html><html><head><title>x</title><style>td {{}}</style></head><body>{TABLE}</body>",
        f'<?xml version="1.0"?>\n<html>{TABLE}</html>',
        f"\r\n<!-- {TABLE} --><script>'{TABLE}'</script>{TABLE}",
        f"Fleet list<br>{TABLE}",
        f"<table><tr><td>Fleet list</table>{TABLE}<table><tr><td>Page 1<td>of 1</table>",
        f"<table><tr><td>Menu</td><td>{TABLE}</td></tr><tr><td>Footer</td></tr></table>",
        "<TABLE><CAPTION>x</CAPTION><THEAD><TH>Ship<TH>Age<TH>Flag<TBODY><TR><TD>a<TD>5<TD>Malta",
        f'<table><tr><td colspan="3">Title{HEADER}<tr><td><a href=x>a</a><td>\n 5&nbsp;<td>Mal<b>ta</b>',
        f'<table>{HEADER}<tr><td>a<td><span style="display: none"><span>0</span>5</span>5<td>Malta</table>',
        "<table><tr><th rowspan=2>Ship<th colspan=2>Facts<tr><th>Age<th>Flag<tr><td>a<td>5<td>Malta",
        TABLE.encode("utf-16"),
        TABLE.encode("utf-8-sig"),
    ],
    ids=range(12),
)
def test_pages_as_sites_write_them(page):
    table = opened(page)
    assert table.headers == ("Ship", "Age", "Flag")
    assert cells(table) == [("a", "5", "Malta")]


def test_entities_breaks_and_footnotes():
    page = f"<table>{HEADER}<tr><td>S&atilde;o &amp; &#321;<br/>b<td>2<sup>1</sup><td><p>1</p><p>2</p>"
    assert cells(opened(page)) == [("São & Ł\nb", "2^1", "1\n2")]


def test_spans_keep_cells_in_their_columns():
    rows = (
        "<tr><td>a<td rowspan=2>5<td rowspan=99>Malta<tr><td>b<tr><td colspan=2>c<tbody><tr><td>d<td/><td>x"
    )
    assert cells(opened(f"<table>{HEADER}{rows}")) == [
        ("a", "5", "Malta"),
        ("b", "5", "Malta"),
        ("c", None, "Malta"),
        ("d", None, "x"),
    ]


def test_a_hidden_row_is_read_with_a_notice():
    table = opened(f'<table>{HEADER}<tr style="display:none"><td>a<td>5<td>Malta')
    assert cells(table) == [("a", "5", "Malta")]
    assert "1 hidden" in table.notices[0]


@pytest.mark.parametrize(
    ("meta", "name", "encoding"),
    [
        ('<meta charset="gb2312">', "海丰", "gbk"),
        ('<meta http-equiv=Content-Type content="text/html; charset=windows-1250">', "Gdańsk", "cp1250"),
        ("<meta charset=iso-8859-1>", "d’Ivoire", "cp1252"),
        ("<meta charset=iso-8859-1>", "São", "utf-8"),
        ("<meta charset=nonsense>", "São", "utf-8"),
    ],
)
def test_a_declared_encoding(meta, name, encoding):
    table = opened((meta + TABLE.replace(">a<", f">{name}<")).encode(encoding))
    assert (cells(table)[0][0], table.notices) == (name, ())


def test_rival_tables_are_not_guessed():
    page = TABLE + TABLE.replace(">a<", ">b<")
    with pytest.raises(SrpError, match='tables "1" and "2" could each be'):
        opened(page)
    assert cells(opened(page, sheet="2"))[0][0] == "b"


@pytest.mark.parametrize("page", ["<html><body>Please log in</body></html>", '<?xml version="1.0"?><ships/>'])
def test_markup_without_a_table(page):
    with pytest.raises(SrpError, match="no table"):
        opened(page)


def test_csv_with_markup_in_its_cells_is_csv():
    assert cells(opened("Ship,Age,Flag\n<table>,5,<b>Malta</b>\n")) == [("<table>", "5", "<b>Malta</b>")]


def spreadsheet(rows):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    header = "".join(f'<Cell><Data ss:Type="String">{each}</Data></Cell>' for each in ("Ship", "Age", "Flag"))
    return (
        f'\n<?xml version="1.0" encoding="windows-1250"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        f'<Worksheet ss:Name="Ships"><Table><Row>{header}</Row>{rows}</Table></Worksheet></Workbook>'
    ).encode("cp1250")


def test_xml_spreadsheet():
    table = opened(
        spreadsheet(
            '<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">Gda<B>ńsk</B></Data>'
            '<Comment><Data>note</Data></Comment></Cell><Cell><Data ss:Type="Boolean">1</Data></Cell></Row>'
            '<Row ss:Index="9" ss:Hidden="1"><Cell ss:Index="2">'
            '<Data ss:Type="DateTime">2020-01-02T00:00:00.000</Data></Cell>'
            '<Cell ss:Formula="=X"><Data ss:Type="Error">#REF!</Data></Cell></Row>'
        )
    )
    assert cells(table) == [("Gdańsk", None, "true"), (None, "2020-01-02", "#REF!")]
    assert "(row 9)" in table.notices[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [('<Row><Cell ss:Formula="=1+1"/></Row>', "cell A2: its formula"), ("<Row>", "line 2: the XML")],
)
def test_a_faulty_xml_spreadsheet(rows, message):
    with pytest.raises(SrpError, match=message):
        opened(spreadsheet(rows))
