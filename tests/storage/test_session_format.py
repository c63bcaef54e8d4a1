from datetime import date
from fractions import Fraction
from itertools import combinations

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from srp_tui.core.cards.table import CardTable
from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.categories import Categories, CutoffAnswer, Threshold
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Indifference, Weighting
from srp_tui.core.session.session import Answer, Preference, Robustness, Session
from srp_tui.storage.session_toml import load_session, oldest_format, parse_session, session_bytes
from tests.support.builders import AWKWARD, PAPER, ROOT, assert_format_is_declared

TEXT = PAPER.read_text()
texts = st.text(max_size=12)
numbers = st.integers(-(10**6), 10**6).map(lambda number: Fraction(number, 1000))


@st.composite
def tables(draw, items):
    order = []
    for item in draw(st.permutations(items)):
        order.append((*order.pop(), item) if order and draw(st.booleans()) else (item,))
    table = CardTable(tuple(order), draft=draw(st.booleans()))
    for pair in combinations(range(len(order)), 2):
        low = draw(st.integers(0, 9))
        table = draw(
            st.sampled_from(
                [table, table.skipping(pair), table.judged(pair, low, low), table.judged(pair, low, 9)]
            )
        )
    return evolve(table, checked=draw(st.booleans()))


@st.composite
def rule_tables(draw, criteria, min_size=0):
    rules = {}
    for each in draw(st.lists(st.sampled_from(criteria), min_size=min_size, max_size=3)):
        if each.continuous:
            rules[each.code] = Threshold(draw(numbers), draw(st.booleans()))
        else:
            rules[each.code] = each.levels[: draw(st.integers(1, 2))]
    return rules


@st.composite
def categories(draw, criteria):
    ships = st.fixed_dictionaries(
        {
            each.code: numbers if each.continuous else st.sampled_from(each.levels)
            for each in criteria
            if each.weighted
        }
    )
    return Categories(
        lambda_23=draw(st.none() | numbers),
        lambda_12=draw(st.none() | numbers),
        low_risk=draw(rule_tables(criteria)),
        high_risk=draw(rule_tables(criteria)),
        note=draw(texts),
        high_risk_all=tuple(draw(st.lists(rule_tables(criteria, min_size=1), max_size=2))),
        confirmed=draw(st.booleans()),
        answers=tuple(draw(st.lists(st.builds(CutoffAnswer, ships, st.booleans()), max_size=2))),
    )


@st.composite
def sessions(draw):
    criteria = []
    for code in draw(st.lists(st.sampled_from(AWKWARD), min_size=1, max_size=3, unique=True)):
        kind = draw(st.sampled_from(list(Kind) if criteria else [Kind.DISCRETE, Kind.CONTINUOUS]))
        levels = draw(
            st.lists(
                numbers if kind is Kind.CONTINUOUS else st.sampled_from(AWKWARD),
                min_size=2,
                max_size=4,
                unique=True,
            )
        )
        criteria.append(
            Criterion(
                code, code, kind, tuple(levels), unit=draw(texts), descriptions={levels[0]: draw(texts)}
            )
        )
    weighted, first = [each for each in criteria if each.weighted], criteria[0]
    scales = {
        each.code: Scale(draw(tables(each.levels)), draw(st.none() | st.just(each.levels[:2])), draw(texts))
        for each in weighted
    }
    said = Indifference(
        first.code, first.levels[1], draw(st.sampled_from([None, first.levels[0]])), draw(st.booleans())
    )
    stated = {"z": Fraction("1.1")}
    z = draw(st.sampled_from([{}, stated, stated | {"z_up_to": Fraction("2.5")}, {"indifference": said}]))
    ships = ({first.code: level} for level in first.levels[:2])
    return Session(
        tuple(criteria),
        scales,
        Weighting(draw(tables(list(scales))), note=draw(texts), **z),
        draw(categories(criteria)),
        answers=(Answer(*ships, draw(st.sampled_from(Preference))),),
        robustness=draw(
            st.sampled_from(
                [
                    Robustness(),
                    Robustness((Fraction(1), Fraction(2)), (Fraction(0), Fraction(0)), Fraction("0.1")),
                ]
            )
        ),
        title=draw(texts),
        expert=draw(texts),
        date=draw(texts),
        fleet=draw(
            st.none()
            | st.just(
                FleetSource("f.csv", as_of=date(2026, 1, 2), columns={"age": "[/]"}, skip_bad_rows=True)
            )
        ),
        notes={draw(st.sampled_from(["tests", "rules"])): draw(texts)},
    )


@given(sessions())
def test_any_session_comes_back_from_its_file(session):
    assert parse_session(session_bytes(session), "s.toml") == session
    assert_format_is_declared(session)


@pytest.mark.sampled
@pytest.mark.parametrize("folder", ["sessions", "tests/released/format-1", "tests/released/format-2"])
def test_every_example_is_saved_in_a_declared_format(folder):
    paths = [path for path in (ROOT / folder).glob("*.toml") if path.stem not in ("lists", "regime")]
    assert paths
    for path in paths:
        assert_format_is_declared(load_session(path))


def test_a_key_that_no_format_declares_is_noticed():
    assert oldest_format({"title": "x"}) == 1
    assert oldest_format({"panel": {"members": {"a": {"notes": {"rules": "x"}}}}}) == 2
    assert oldest_format({"panel": {"members": {"a": {"mood": "x"}}}}) is None
    assert oldest_format({"panel": {"dissents": [{"member": "a", "step": "mood"}]}}) is None


def test_a_file_of_the_first_release_is_saved_byte_for_byte():
    """Otherwise it would be taken for edited by hand, and get a backup."""
    for name in ("paper", "finished", "unfinished"):
        path = ROOT / "tests/released/format-1" / f"{name}.toml"
        assert session_bytes(load_session(path)).decode() == path.read_text("utf-8")


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('DETN = ["no"]', "AGES = { at_most = 0 }"),
        ("lambda_23 = 40", "high_risk_all = [{ AGES = { above = 1 } }]"),
        ("lambda_23 = 40", "confirmed = true"),
        ("[weights]", "[weights]\nchecked = true"),
        ("[weights]", '[notes]\nrules = "x"\n[weights]'),
        ("[weights]", '[fleet]\npath = "f.csv"\nallow_unknown = true\n[weights]'),
        ("[weights]", '[weights]\ninteractions = [{ criteria = ["AGES", "FLPF"], count = 3 }]'),
        ("[weights]", "[outranking]\nmajority = 0.75\n[weights]"),
        ("level = 15", "level = [15, 0]"),
        ("level = 15", "level = 15, further_down = true"),
        ('indifference = { criterion = "AGES", level = 15 }', "z = [3, 5]"),
    ],
)
def test_only_a_newer_key_makes_a_file_format_2(paper, old, new):
    assert session_bytes(paper).startswith(b"format = 1")
    session = parse_session(TEXT.replace(old, new, 1).encode(), "s.toml")
    assert session_bytes(session).startswith(b"format = 2")


def test_an_empty_session_is_saved_without_any_order():
    content = session_bytes(Session.empty())
    assert b"order" not in content
    assert content.startswith(b"format = 1\n\n[")
    assert parse_session(content, "s.toml") == Session.empty()


def test_criteria_and_rules_are_always_written(paper):
    content = session_bytes(evolve(paper, categories=Categories())).decode()
    assert content.count("[[criteria]]") == 9
    assert parse_session(content.encode(), "s.toml").categories == Categories()


def test_a_file_without_rules_gets_the_papers(paper):
    assert (
        parse_session(TEXT[: TEXT.index("[categories.low_risk]")].encode(), "s.toml").categories
        == paper.categories
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_files_open_as_windows_editors_save_them(paper, encoding):
    content = TEXT.replace(paper.title, "São João – revisão").replace("\n", "\r\n").encode(encoding)
    assert parse_session(content, "s.toml") == evolve(paper, title="São João – revisão")


def test_another_script_is_not_guessed_at(paper):
    with pytest.raises(SrpError, match=r"line 2.*Save the file as UTF-8"):
        parse_session(TEXT.replace(paper.title, "Новороссийск").encode("cp1251"), "s.toml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 99\nnew_key = 1", "format: The file has format 99.*Upgrade"),
        ("format = 1", "", "no format line"),
        ("lambda_23 = 40", "lamda_23 = 40", 'categories.lamda_23: .*Did you mean "lambda_23"'),
        ("lambda_23 = 40", 'lambda_23 = "40"', 'categories.lambda_23: Found "40". Give a number'),
        ("lambda_23 = 40", "lambda_23 = nan", "not a finite number"),
        ("lambda_23 = 40", "lambda_23 = 1e999999999", "digits"),
        ("lambda_23 = 40", "lambda_23 = 40,5", r"not valid TOML.*line \d+"),
        ("count = 0", "count = true", r"scales.AGES.cards\[1\].count: Found true"),
        ("count = 0", "count = 0.5", "whole number"),
        ("count = 0", "count = -1", "from 0 to 999"),
        ("count = 0", "count = [4, 2]", "runs backwards"),
        ("from = 25, to = 20", "from = 20, to = 25", "other way round"),
        ('["high", "low"]', '["high", "loww"]', r'scales.ACCI.order\[2\].*Did you mean "low"'),
        ('["high", "low"]', '["high"]', '"low" is missing'),
        ('["high", "low"]', '["high", "low", "low"]', "appears 2 times"),
        ("[scales.ACCI]", "[scales.FLIA]", "FLIA is a gate"),
        ("[scales.ACCI]", "[scales.ACI]", 'Did you mean "ACCI"'),
        ("indifference =", "z = 4\nindifference =", "Keep one"),
        ('indifference = { criterion = "AGES", level = 15 }', "z = 1", "above 1"),
        ('DETN = ["no"]', 'DETN = ["none"]', "categories.low_risk.DETN"),
        ('DETN = ["no"]', "DETN = { above = 1 }", "low_risk.DETN: .*has named levels"),
        ('DETN = ["no"]', "AGES = [15]", "low_risk.AGES: .*is continuous.*at_most"),
        ('DETN = ["no"]', "AGES = { at_most = 9, above = 1 }", "either at_most or above"),
        ('DETN = ["no"]', "AGES = {}", "either at_most or above"),
        ('DETN = ["no"]', "AGES = { atmost = 9 }", 'Did you mean "at_most"'),
        ('DETN = ["no"]', 'AGES = { above = "9" }', "AGES.above: .*Give a number"),
        ("lambda_23 = 40", "high_risk_all = [{}]", r"high_risk_all\[1\]: .*every ship high risk"),
        (
            "lambda_23 = 40",
            f"high_risk_all = [{'{ AGES = { above = 1 } },' * 17}]",
            "high_risk_all: .*limit is 16",
        ),
        ("lambda_23 = 40", "answers = [{ ship = { AGES = 1 }, high_risk = true }]", "no level on ACCI"),
        ('indifference = { criterion = "AGES", level = 15 }', "z = [5, 3]", "must rise"),
        ('indifference = { criterion = "AGES", level = 15 }', "z = [1, 3]", "above 1"),
        ("level = 15", "level = [5, 10, 15]", "indifference.level"),
        ("z = [3.25, 5.25]", "z = [0.5, 2]", "robustness: z is never below 1"),
    ],
)
def test_a_bad_file_gets_file_place_and_cause(old, new, message):
    with pytest.raises(SrpError, match=f"^s.toml: .*{message}"):
        parse_session(TEXT.replace(old, new, 1).encode(), "s.toml")


def test_a_huge_file_is_refused_unread(tmp_path):
    (tmp_path / "s.toml").write_bytes(b"#" * 5_000_001)
    with pytest.raises(SrpError, match="limit of 5 MB"):
        load_session("s.toml")
