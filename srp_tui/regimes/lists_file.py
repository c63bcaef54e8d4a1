"""The lists file: how flags, recognised organisations and companies perform, and the user's ship types."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import tomli_w
from attrs import field, frozen

from srp_tui.core.errors import suggestion
from srp_tui.core.wording import harmless
from srp_tui.regimes.facts import FLAG_COLOURS, OTHER_TYPE, PERFORMANCES, RISK_TYPE
from srp_tui.storage.document import Node, parse_document, read_bytes

NEWEST_FORMAT = 2
MAX_LISTS_BYTES = 50_000_000
OPEN = "?"

TYPE_CASES = {"high": RISK_TYPE, "low": OTHER_TYPE}


@frozen
class Rating:
    """What a list says of one name, in the regime's words. None is a question left open."""

    performance: str | None = None
    approved: bool | None = None
    """For a flag, the IMO audit; for an organisation, recognition by a member State."""


@frozen
class ListSection:
    title: str
    noun: str
    plural: str
    words: tuple[str, ...]
    """What an entry's performance may be."""
    approval: str | None = None
    """The key of `Rating.approved`, in a section that has one."""

    def leaves_open(self, entry: Rating) -> bool:
        return entry.performance is None or bool(self.approval and entry.approved is None)


FLAGS = ListSection("flags", "flag", "flags", FLAG_COLOURS, "imo_audit")
ORGANISATIONS = ListSection("organisations", "RO", "ROs", PERFORMANCES, "recognised")
COMPANIES = ListSection("companies", "company", "companies", PERFORMANCES)
TYPES = ListSection("types", "type", "types", tuple(TYPE_CASES))
SECTIONS = (FLAGS, ORGANISATIONS, COMPANIES, TYPES)


@frozen
class Lists:
    file: str = ""
    entries: Mapping[str, Mapping[str, Rating]] = field(factory=dict)
    """By section title, then by name."""
    all_flags: bool = False
    """Whether its flags are a whole official list, so that any other flag is unlisted."""

    def of(self, section: ListSection) -> Mapping[str, Rating]:
        return self.entries.get(section.title, {})


def load_lists(path: str | Path) -> Lists:
    root = parse_document(read_bytes(Path(path), MAX_LISTS_BYTES), str(path))
    root.check_format(NEWEST_FORMAT)
    root.only("format", "all_flags", *(section.title for section in SECTIONS))
    entries = {
        section.title: {name: _entry(node, section) for name, node in root[section.title].entries().items()}
        for section in SECTIONS
    }
    return Lists(str(path), entries, root["all_flags"].flag(False))


def lists_bytes(
    lists: Lists, remarks: Iterable[str] = (), comments: Mapping[tuple[ListSection, str], str] | None = None
) -> bytes:
    """The file's content, an entry a line. `remarks` head the file, and `comments` follow their entries."""
    lines = [f"# {harmless(remark)}" for remark in remarks]
    # The oldest format that holds it, so that older releases open all that they can.
    lines += ["format = 2", "all_flags = true"] if lists.all_flags else ["format = 1"]
    for section in SECTIONS:
        hint = ", ".join(f'"{word}"' for word in section.words)
        if section.approval:
            hint = f"performance: {hint}\n# {section.approval}: true, false"
        lines += ["", f"[{section.title}]", f"# {hint}"]
        for name, entry in lists.of(section).items():
            line = _entry_line(section, name, entry)
            if comments and (section, name) in comments:
                line += f"  # {comments[section, name]}"
            lines.append(line)
    return "\n".join([*lines, ""]).encode()


def _entry_line(section: ListSection, name: str, entry: Rating) -> str:
    line = tomli_w.dumps({name: entry.performance or OPEN}).rstrip("\n")
    if not section.approval:
        return line
    key, _, word = line.rpartition(" = ")
    approved = f'"{OPEN}"' if entry.approved is None else str(entry.approved).lower()
    return f"{key} = {{ performance = {word}, {section.approval} = {approved} }}"


def _entry(node: Node, section: ListSection) -> Rating:
    if not section.approval:
        return Rating(_word(node, section))
    approval = node.only("performance", section.approval)[section.approval]
    performance = _word(node["performance"], section)
    if approval.value in (None, OPEN):
        return Rating(performance)
    return Rating(performance, approval.flag())


def _word(node: Node, section: ListSection) -> str | None:
    word = " ".join(node.text(OPEN).casefold().split())
    if word in (OPEN, ""):
        return None
    if word not in section.words:
        bands = [known for known in section.words if known.startswith(f"{word} ")]
        hint = suggestion(word, section.words)
        if word == "black" and bands:
            hint = f"Give its band: {', '.join(bands)}."
        raise node.error(f'"{node.text()}" is not known here.', hint)
    return word
