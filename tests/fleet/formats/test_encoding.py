"""Text that is not UTF-8 is read only where one code page is clearly right."""

from pathlib import Path

import pytest

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.opening import open_table

FILES = Path(__file__).parent.parent / "files"


def opened(content, encoding=None):
    Path("f.csv").write_bytes(content)
    return open_table("f.csv", {"Ship", "Company"}.__contains__, encoding=encoding)


def refusal(content, encoding=None):
    with pytest.raises(SrpError) as raised:
        opened(content, encoding)
    assert raised.value.file == "f.csv"
    return raised.value


def fleet(*companies):
    return "Ship,Company\n" + "".join(f"a{number},{name}\n" for number, name in enumerate(companies))


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ((FILES / "stray-byte.csv").read_bytes(), 2),
        (fleet("São João", "x", "Müller").encode().replace(b"x", b"x\xff"), 3),
        (fleet("x", "中远海运").encode().replace("海".encode(), "海".encode()[:2]), 3),
        (fleet("Совкомфлот x").encode().replace(b"x", b"\x92"), 2),
        (fleet(*["Łódź"] * 900, "x").encode().replace(b"x", b"\xe9"), 902),
        (fleet("x", "é").replace("\n", "\r").encode().replace(b"x", b"Caf\xe9"), 2),
        (fleet("x").encode("utf-8-sig").replace(b"x", b"\xe9"), 2),
    ],
    ids=range(7),
)
def test_a_bad_byte_in_utf8_is_named_and_no_code_page_is_advised(content, line):
    error = refusal(content)
    assert error.place == f"line {line}"
    assert "--encoding" not in str(error)


def test_utf8_far_below_another_code_page_is_a_mixture():
    content = fleet(*["São João"] * 600).encode("cp1252") + "b,São João\n".encode()
    assert refusal(content).place == "line 2"


def test_a_close_guess_shows_each_reading_with_its_option():
    content = (FILES / "gbk.csv").read_bytes()
    error = refusal(content)
    assert error.place == "line 2"
    assert '  --encoding gb18030 gives "敖悔柴拌敖悔"' in error.details
    assert '  --encoding cp949 gives "갹쁘뀜계갹쁘"' in error.details
    assert "敖悔柴拌敖悔" in opened(content, "gb18030").distinct(5)


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Şahin Denizcilik", "cp1254"),
        ("Dvořák", "cp1250"),
        ("Łódź", "cp1250"),
        ("5 m³ – 12 °C", "cp1252"),
        ("ΠΕΙΡΑΙΑΣ", "cp1253"),
        ("ВОЛГА", "cp1251"),
        ("長榮海運", "cp950"),
        ("海丰", "gbk"),
        ("寸唱脸尖寸", "gbk"),
        ("日本郵船", "cp932"),
        ("고려해운", "cp949"),
    ],
)
def test_a_short_name_is_read_rightly_or_offered(name, page):
    try:
        shown = opened(fleet(name).encode(page)).distinct(1)
    except SrpError as error:
        shown = {line.split('"')[1] for line in error.details}
    assert name in shown


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Müller", "cp1252"),
        ("Compañía Naviera", "cp1252"),
        ("Société Générale Maritime", "cp1252"),
        ("Mærsk", "cp1252"),
        ("SÃO JOÃO", "cp1252"),
        ("Côte d’Ivoire", "cp1252"),
        ("hold 2 – 12 °C", "cp1252"),
        ("Hong\xa0Kong", "cp1252"),
        ("СОВКОМФЛОТ", "cp1251"),
        ("中国远洋海运集团有限公司", "gb18030"),
        ("현대상선 주식회사", "cp949"),
    ],
)
def test_a_clear_guess_is_read_with_a_notice(name, page):
    table = opened(fleet(name).encode(page))
    assert table.distinct(1) == {name}
    assert f"read as {page}" in table.notices[0]
