"""Starting a panel's session from its members' own."""

import os
from collections import Counter
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from attrs import evolve, frozen

from srp_tui.core.errors import Place, SrpError
from srp_tui.core.levels import level_text
from srp_tui.core.limits import MAX_NAME_LENGTH
from srp_tui.core.messages import Setting
from srp_tui.core.model.categories import Categories, Rules, rule_key, rules_key
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.session.progress import problems
from srp_tui.core.session.session import Member, Panel, Session, Step, Task, check_size
from srp_tui.core.session.steps import step_title
from srp_tui.core.wording import listed
from srp_tui.features.panel.agreement import all_agree
from srp_tui.storage.session_file import SessionFile
from srp_tui.storage.starting import Start, check_new

_NAME_PART = MAX_NAME_LENGTH // 2 - 10


@frozen
class MemberFile:
    file: str
    stem: str
    """Of the file. It stands in for a name that is missing, and tells equal ones apart."""
    session: Session


def new_panel_session(files: Sequence[MemberFile]) -> Session:
    """A session without judgments. What the members share stands in it as a proposal."""
    first = files[0]
    check_members(files)
    session = Session.empty(first.session.criteria)
    members = []
    for name, each in zip(distinct_names(files), files, strict=True):
        members.append(Member(name, _answers_only(each.session, session)))
    panel = Panel(tuple(members))
    for name, table in session.tables.items():
        if all_agree(panel, Step(Task.ORDER, name)):
            session = session.with_table(name, evolve(table, order=first.session.tables[name].order))
    if all(each.session.fleet == first.session.fleet for each in files):
        session = evolve(session, fleet=first.session.fleet)
    return evolve(session, panel=panel, categories=_shared_rules(panel))


def check_members(files: Sequence[MemberFile]) -> None:
    for place, each in enumerate(files):
        _check_finished(each)
        for earlier in files[:place]:
            _check_criteria(each, earlier)


def distinct_names(files: Sequence[MemberFile]) -> list[str]:
    given = [_tidy(each.session.expert) or _tidy(each.stem) or "Member" for each in files]
    uses = Counter(name.casefold() for name in given)
    names: list[str] = []
    for name, each in zip(given, files, strict=True):
        wanted = name
        if uses[name.casefold()] > 1 and name != _tidy(each.stem):
            wanted = f"{name} ({_tidy(each.stem)})"
        found = wanted
        number = 1
        while found.casefold() in map(str.casefold, names):
            number += 1
            found = f"{wanted} {number}"
        names.append(found)
    return names


def _tidy(name: str) -> str:
    """A file's name need not be UTF-8, and a session must be."""
    return " ".join(name.encode(errors="replace").decode().split())[:_NAME_PART]


def _answers_only(own: Session, group: Session) -> Session:
    """All that a member said, on the group's criteria, without what describes their own workshop."""
    return evolve(
        own,
        criteria=group.criteria,
        scales={code: own.scales[code] for code in group.scales},
        robustness=group.robustness,
        title="",
        analyst="",
        expert="",
        date="",
        fleet=None,
        panel=None,
    )


def _shared_rules(panel: Panel) -> Categories:
    first, *others = (member.answers.categories for member in panel.members)

    def shared(own: Rules, theirs: list[Rules]) -> Rules:
        return {
            code: rule
            for code, rule in own.items()
            if all(code in each and rule_key(each[code]) == rule_key(rule) for each in theirs)
        }

    combined = (
        rules
        for rules in first.high_risk_all
        if all(rules_key(rules) in map(rules_key, each.high_risk_all) for each in others)
    )
    return Categories(
        low_risk=shared(first.low_risk, [each.low_risk for each in others]),
        high_risk=shared(first.high_risk, [each.high_risk for each in others]),
        high_risk_all=tuple(combined),
    )


def _check_finished(member: MemberFile) -> None:
    session = member.session
    if session.panel:
        raise SrpError("it is a panel's session.", "Give its members' own sessions.", file=member.file)
    for problem in problems(session):
        raise Place(member.file, f'step "{step_title(session, problem.step)}"').error(
            f"A member's session must give a model. {problem.text}",
            f"Finish it first, with `srp-tui {member.file}`.",
        )


def _check_criteria(member: MemberFile, other: MemberFile) -> None:
    own = {each.code: each for each in member.session.criteria}
    theirs = {each.code: each for each in other.session.criteria}
    afresh = f"Start each member's session with `srp-tui NEW.toml --criteria-from {other.file}`."
    for code in theirs | own:
        place = Place(member.file, f"criterion {code}")
        if code not in own:
            raise place.error(f"It is missing here, and {other.file} has it.", afresh)
        if code not in theirs:
            raise place.error(f"{other.file} does not have it.", afresh)
        if own[code].kind != theirs[code].kind:
            raise place.error(
                f"It is {own[code].kind} here, and {theirs[code].kind} in {other.file}.", afresh
            )
        if set(own[code].levels) != set(theirs[code].levels):
            cause = f"Its levels are {_levels(own[code])} here, and {_levels(theirs[code])} in {other.file}."
            raise place.error(cause, afresh)
        _check_wording(own[code], theirs[code], place, other.file)


def _levels(criterion: Criterion) -> str:
    return listed(f'"{level_text(level)}"' for level in criterion.levels)


def _check_wording(own: Criterion, theirs: Criterion, place: Place, other_file: str) -> None:
    """Members who read other words on a card may have judged another thing."""
    wordings = [(own.unit, theirs.unit)]
    wordings += [(words, theirs.descriptions.get(level, "")) for level, words in own.descriptions.items()]
    for here, there in wordings:
        if here and there and here.casefold().split() != there.casefold().split():
            raise place.error(
                f'It says "{here}" where {other_file} says "{there}".',
                "If both mean the same, reword one of them: open its session, and press m and then c.",
            )


def start_panel(path: Path, members: Sequence[Path]) -> Start:
    """A new session that carries the answers of these finished ones."""
    if os.path.lexists(path):
        panel = Setting(name="panel").named()
        raise SrpError(
            "it exists already, and " + panel + " starts a new session.",
            "Leave " + panel + " out to resume it, or choose another name.",
            file=path,
        )
    check_new(path)
    check_size(len(members))
    files = []
    for place, member in enumerate(members):
        files.append(read_member(member))
        for earlier in members[:place]:
            if member.samefile(earlier):
                cause = f"it is the same file as {earlier}."
                if member == earlier:
                    cause = "it is named twice."
                raise SrpError(cause, "Give each member's session once.", file=member)
    return panel_start(path, files)


def read_member(path: Path) -> MemberFile:
    return MemberFile(str(path), path.stem, SessionFile(path).read())


def panel_start(path: Path, files: Sequence[MemberFile]) -> Start:
    return Start(path, evolve(new_panel_session(files), date=str(date.today())))
