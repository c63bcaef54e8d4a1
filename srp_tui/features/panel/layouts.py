"""The members' answers at three sizes: a band of a few lines, a box, and the full view."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import evolve
from rich.table import Table
from rich.text import Text

from srp_tui.core.session.session import Panel, Step, note_at
from srp_tui.core.wording import counted
from srp_tui.features.panel.member_answers import MemberAnswers, ShownAnswer
from srp_tui.features.panel.record import dissent_lines
from srp_tui.views.text import ACCENT, QUIET, Blocks, Hanging, blank_lines, fitted, new_table, plain, prose

NAME = f"bold {ACCENT}"
_JOINT = Text(" · ", QUIET)
_BAND_LINES = 2
_MOST_BAND_LINES = 3
_LEAST_NOTE = 40
_SHORT_NAME = 14
_LONG_NAME = 22
_BAR = 14
_ROOM_FOR_BARS = 60
_ROW_LABEL = 30


def short_names(names: Sequence[str]) -> list[str]:
    """Without the first words that all share: "Synthetic expert A" is "expert A". They stay distinct."""
    words = [name.split() for name in names]
    while all(len(each) > 2 and each[0] == words[0][0] for each in words):
        words = [each[1:] for each in words]
    cut = [fitted(plain(" ".join(each)), _SHORT_NAME).plain.rstrip() for each in words]
    if len(set(cut)) == len(cut):
        return cut
    return [" ".join(each) for each in words]


def band(panel: Panel, step: Step, given: MemberAnswers, width: int) -> list[Text]:
    """Each answer once, with who gave it; if that is too long, their range. Notes take any room left."""
    names = short_names(panel.names)
    lay_out = _numbers if given.spread else _phrases
    lines = lay_out(names, given, width)
    height = max(len(lines), _BAND_LINES)
    notes = [_one_line_note(name, note) for name, note in _notes(panel, step, names)]
    if notes and len(lines) == height and lines[-1].cell_len + _LEAST_NOTE <= width:
        lines[-1] = Text.assemble(lines[-1], "   ", notes[0])
    lines += notes
    lines += blank_lines(_BAND_LINES)
    return [fitted(line, width) for line in lines[:height]]


def boxes(panel: Panel, step: Step, given: MemberAnswers | None, width: int) -> Iterator[Blocks]:
    """A line for each member and the mean, and then their notes; the roomiest way first."""
    dissents = dissent_lines(panel, step)
    names = short_names(panel.names)
    cut = [fitted(_one_line_note(name, note), width) for name, note in _notes(panel, step, names)]
    answers = _answers(panel.names, given, width)
    yield [*answers, *_whole_notes(panel, step), *dissents]
    yield [*answers, *cut]
    if given:
        terse = evolve(given, answers=[evolve(answer, full="") for answer in given.answers])
        answers = _answers(panel.names, terse, width)
    for count in range(len(cut), -1, -1):
        yield [*answers, *cut[:count]]


def full_view(panel: Panel, step: Step, given: MemberAnswers | None, width: int) -> Blocks:
    numbered = not _names_fit_as_headers(panel, width)
    names = panel.names
    if numbered:
        names = [f"#{number} {name}" for number, name in enumerate(names, 1)]
    parts: list[Blocks] = []
    if given:
        parts.append(_answers(names, given, width))
    else:
        parts.append([Text("The members", "bold"), *(plain(name, NAME) for name in names)])
    parts.append(_whole_notes(panel, step))
    parts.append(dissent_lines(panel, step))
    if given and given.rows:
        headers = [name.split()[0] for name in names] if numbered else short_names(names)
        table = new_table(given.caption, *headers, "mean")
        for row in given.rows:
            table.add_row(plain(row.label), *row.cells, Text(row.mean, "bold"))
        parts.append([table])
    blocks: Blocks = []
    for part in filter(None, parts):
        blocks += [Text(), *part]
    return blocks[1:]


def note_count(panel: Panel, step: Step) -> int:
    return len(_notes(panel, step, panel.names))


def _names_fit_as_headers(panel: Panel, width: int) -> bool:
    names = short_names(panel.names)
    return sum(plain(name).cell_len + 2 for name in names) <= width - _ROW_LABEL


def _notes(panel: Panel, step: Step, names: Sequence[str]) -> list[tuple[str, str]]:
    notes = [note_at(member.answers, step).strip() for member in panel.members]
    return [(name, note) for name, note in zip(names, notes, strict=True) if note]


def _whole_notes(panel: Panel, step: Step) -> Blocks:
    return [
        Hanging.assemble(("✎ ", QUIET), plain(f"{name}: ", NAME), prose(note, "italic"))
        for name, note in _notes(panel, step, panel.names)
    ]


def _one_line_note(name: str, note: str) -> Text:
    return Text.assemble(("✎ ", QUIET), (f"{name}: ", NAME), plain(" ".join(note.split()), "italic"))


def _numbers(names: Sequence[str], given: MemberAnswers, width: int) -> list[Text]:
    """Always in the same few lines, since the cards above must keep still from one gap to the next."""
    assert given.mean is not None
    detailed = [answer.detailed for answer in given.answers]
    bare = [answer.brief for answer in given.answers]
    mean = []
    if len(set(detailed)) > 1:
        mean.append(_piece("mean", given.mean.detailed, "bold"))
    for pieces in (_pieces(names, detailed), _pieces(names, bare), _pieces(names, bare, tallied=True)):
        lines = _flowed([*pieces, *mean], width)
        if len(lines) <= _BAND_LINES and all(line.cell_len <= width for line in lines):
            return lines
    return _flowed([_piece(f"{len(names)} members", given.spread), *mean], width)


def _phrases(names: Sequence[str], given: MemberAnswers, width: int) -> list[Text]:
    answers = [answer.brief for answer in given.answers]
    different = len(set(answers))
    mean = []
    if given.mean and different > 1:
        mean.append(_piece("mean", given.mean.brief, "bold"))
    pieces = _pieces(names, answers, tallied=len(names) > _MOST_BAND_LINES + 1)
    for wanted in ([*pieces, *mean], pieces):
        lines = _flowed(wanted, width)
        if len(lines) <= _MOST_BAND_LINES:
            return lines
    return _flowed([_piece(f"{len(names)} members", counted(different, "different answer")), *mean], width)


def _pieces(names: Sequence[str], answers: Sequence[str], tallied: bool = False) -> list[Text]:
    """Members who give the same answer are named together, or just counted."""
    givers: dict[str, list[str]] = {}
    for name, answer in zip(names, answers, strict=True):
        givers.setdefault(answer, []).append(name)
    pieces = []
    for answer, some in givers.items():
        if len(givers) == 1:
            who = "Both" if len(some) == 2 else f"All {len(some)}"
        elif tallied and len(some) > 1:
            who = counted(len(some), "member")
        else:
            who = ", ".join(some)
        pieces.append(_piece(who, answer))
    return pieces


def _piece(who: str, answer: str, style: str = NAME) -> Text:
    return Text.assemble((f"{who}: ", style), plain(answer))


def _flowed(pieces: Sequence[Text], width: int) -> list[Text]:
    """No piece is split between two lines."""
    lines: list[Text] = []
    for piece in pieces:
        if lines and lines[-1].cell_len + _JOINT.cell_len + piece.cell_len <= width:
            lines[-1] = Text.assemble(lines[-1], _JOINT, piece)
        else:
            lines.append(piece)
    return lines


def _answers(names: Sequence[str], given: MemberAnswers | None, width: int) -> Blocks:
    if given is None:
        return []
    labelled = [(plain(name, NAME), answer) for name, answer in zip(names, given.answers, strict=True)]
    if given.mean:
        labelled.append((Text("mean", "bold"), given.mean))
    if given.own:
        labelled.append((Text("the panel", "bold"), given.own))
    longest = max(abs(answer.size or Fraction(0)) for _, answer in labelled)
    has_bars = bool(longest) and width >= _ROOM_FOR_BARS
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True, max_width=_LONG_NAME)
    if has_bars:
        table.add_column(width=_BAR)
    for name, answer in labelled:
        row = [name]
        if has_bars:
            row.append(_bar(answer, longest, is_of_all=answer is given.mean or answer is given.own))
        table.add_row(*row, plain(answer.full or answer.detailed))
    return [plain(given.subject, "bold"), table]


def _bar(answer: ShownAnswer, longest: Fraction, is_of_all: bool) -> Text:
    """One that runs the other way is dashed."""
    share = (answer.size or 0) / longest
    if share < 0:
        return Text("╌" * round(-share * _BAR), QUIET)
    style = "" if is_of_all else ACCENT
    return Text("━" * round(share * _BAR), style)
