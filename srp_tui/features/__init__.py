"""The table of features. Each has a folder here, and knows the layers below but no other feature."""

from srp_tui.feature import CommandGroup, Entry, Feature, Where

FEATURES = (
    Feature(
        commands={"priorities.command:priorities": CommandGroup.REPLAY},
        entries=(
            Entry(
                Where.RESULTS,
                "priorities.screen:open_priorities",
                "i",
                "Priority",
                "which ships to inspect first",
                has_button=False,
            ),
            Entry(
                Where.MORE,
                "priorities.screen:open_priorities",
                "i",
                "Priority",
                "which ships to inspect first",
            ),
            Entry(
                Where.CUTOFFS,
                "priorities.screen:open_capacity",
                "c",
                "Capacity",
                "which lines fit a year's capacity",
            ),
        ),
    ),
    Feature(
        commands={"objections.command:revisit": CommandGroup.QUESTIONS},
        entries=(
            Entry(
                Where.RESULTS,
                "objections.screen:object_to_selected",
                "x",
                "Object",
                "that ship is in the wrong place",
            ),
            Entry(
                Where.TRIAL_SHIP,
                "objections.screen:object_to_described",
                "x",
                "Object",
                "that ship is in the wrong place",
            ),
            Entry(
                Where.MORE,
                "objections.screen:open_second_look",
                "l",
                "Second look",
                "the three answers that move most ships",
            ),
        ),
        is_used_in=lambda session: bool(session.objections),
        record="objections.record:ObjectionsRecord",
    ),
    Feature(
        commands={"report.command:report": CommandGroup.REPLAY},
        entries=(
            Entry(
                Where.EXPORT,
                "report.screen:export_report",
                "r",
                "The report",
                "the page to sign, and every result",
            ),
        ),
    ),
    Feature(
        commands={
            "robustness.command:robustness": CommandGroup.QUESTIONS,
            "robustness.command:simulate": CommandGroup.QUESTIONS,
        },
        entries=(
            Entry(
                Where.ANALYSES,
                "robustness.screen:open_robustness",
                "r",
                "Robustness",
                "if the trade-off or the line were a little off",
            ),
            Entry(
                Where.ANALYSES,
                "robustness.screen:open_simulation",
                "s",
                "Simulation",
                "how often each ship's category changes",
            ),
        ),
        report="robustness.report:report_part",
        report_order=1,
    ),
    Feature(
        commands={"departures.command:departures": CommandGroup.QUESTIONS},
        entries=(
            Entry(
                Where.MORE,
                "departures.screen:open_departures",
                "d",
                "Departures",
                "where model and SRP part, over all possible ships",
            ),
        ),
        report="departures.report:report_part",
        report_order=4,
    ),
    Feature(
        commands={"comparison.command:compare": CommandGroup.QUESTIONS},
        entries=(
            Entry(
                Where.ANALYSES,
                "comparison.screen:open_comparison",
                "c",
                "Compare",
                "this expert beside others",
            ),
        ),
    ),
    Feature(
        commands={"backtest.command:backtest": CommandGroup.QUESTIONS},
        entries=(
            Entry(
                Where.ANALYSES,
                "backtest.screen:open_backtest",
                "b",
                "Back-test",
                "would it have found more detentions than the SRP",
            ),
        ),
        report="backtest.report:report_part",
        report_order=2,
    ),
    Feature(
        commands={"outranking.command:outrank": CommandGroup.QUESTIONS},
        entries=(
            Entry(
                Where.MORE,
                "outranking.screens.menu:open_menu",
                "o",
                "Second opinion",
                "would a vote among the criteria agree",
            ),
            Entry(
                Where.PALETTE,
                "outranking.screens.menu:open_menu",
                title="Second opinion: outranking (ELECTRE Tri)",
            ),
        ),
        is_used_in=lambda session: bool(session.outranking),
        record="outranking.record:OutrankingRecord",
        report="outranking.report:report_part",
        report_order=3,
    ),
    Feature(
        entries=(
            Entry(
                Where.START,
                "panel.start_screen:choose_members",
                "p",
                "New panel",
                "from experts' finished sessions",
            ),
            Entry(
                Where.EVERY_STEP, "panel.proposing:propose_mean", "d", "draft the members' mean, to confirm"
            ),
            Entry(Where.EVERY_STEP, "panel.screen:agree", "y", "confirm what all the members say"),
            Entry(
                Where.EVERY_STEP,
                "panel.screen:open_members",
                "o",
                "the members' answers and notes; record a dissent",
            ),
            Entry(Where.EVERY_STEP, "panel.agenda_screen:open_agenda", "k", "the panel's agenda"),
            Entry(Where.OPENING, "panel.agenda_screen:open_agenda_at_first"),
            Entry(Where.BENEATH, "panel.screen:draw_members", title="What each member said"),
        ),
        is_used_in=lambda session: session.panel is not None,
        record="panel.record:PanelRecord",
        report="panel.report:report_part",
    ),
)
