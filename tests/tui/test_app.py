"""The Textual app itself, under Pilot."""

from pathlib import Path

import pytest

from demo.paper_keys import SCREENS, keys_of
from srp_tui.storage.session_reader import load_session
from srp_tui.storage.starting import Start
from srp_tui.tui.app import WorkshopApp
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, rows_of, saved


def screen(app):
    return [app.canvas.render_line(row).text for row in range(app.size.height)]


def place(app, words):
    return next((line.index(words), row) for row, line in enumerate(screen(app)) if words in line)


async def settled(pilot):
    await pilot.pause()
    while pilot.app.jobs.busy:
        await pilot.pause(0.02)
    await pilot.pause()


async def test_the_papers_judgments_entered_by_keys_alone_replay_to_its_results(run, paper):
    app = WorkshopApp(Start.at(Path("s.toml")))
    async with app.run_test() as pilot:
        await pilot.press(*("space" if key == " " else key for key in keys_of(" ".join(SCREENS.values()))))
        await settled(pilot)
        assert any(line.split()[:5] == ["a6", "38.73", "C3", "5", "HRS"] for line in screen(app))
        await pilot.press("q")
    session = load_session("s.toml")
    assert (session.scales, session.weighting, session.categories) == (
        paper.scales,
        paper.weighting,
        paper.categories,
    )
    rows = rows_of(run("classify", "s.toml", LEVELS_CSV, "--format", "csv").out)
    assert [float(row["value"]) for row in rows] == pytest.approx(oracle.PRINTED_VALUES, abs=0.01)
    assert [row["category"] for row in rows] == oracle.CATEGORIES


async def test_the_mouse_clicks_and_drags_a_card():
    app = WorkshopApp(Start.at(Path("s.toml")))
    async with app.run_test() as pilot:
        await settled(pilot)
        await pilot.click(offset=place(app, "Weights"))
        start, end = place(app, "Detentions:"), place(app, "Accident consequences:")
        await pilot.mouse_down(offset=start)
        await pilot.mouse_up(offset=end)
        await pilot.click(offset=place(app, "enter confirm"))
    table = load_session("s.toml").weighting.table
    assert (table.order[-2:], table.draft) == ((("ACCI",), ("DETN",)), False)


async def test_a_click_on_the_chart_sets_the_line(paper):
    app = WorkshopApp(Start.at(saved(paper, Path("s.toml"))))
    async with app.run_test() as pilot:
        await pilot.press("b")
        await settled(pilot)
        await pilot.click(offset=(1 + 45, place(app, "riskier")[1]))
    assert load_session("s.toml").categories.lambda_23 == 60


async def test_a_small_terminal_is_told_so_and_takes_no_blind_keys(paper):
    app = WorkshopApp(Start.at(saved(paper, Path("s.toml"))))
    async with app.run_test() as pilot:
        await pilot.press("b")
        await pilot.resize_terminal(60, 20)
        await pilot.press("7")
        assert "too small: 60×20" in screen(app)[0]
        await pilot.resize_terminal(160, 48)
        await settled(pilot)
        assert "nearest the line" in "".join(screen(app))
    assert load_session("s.toml") == paper
