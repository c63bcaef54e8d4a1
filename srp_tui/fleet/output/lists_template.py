"""A lists file to fill in, for the names in one fleet. The entries that would settle most come first."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from textwrap import wrap

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import ALLOW_UNKNOWN, column_option, option
from srp_tui.core.model.model import Model
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.certainty import Gain, ListEntry
from srp_tui.fleet.columns.matching import SECTION_OF, Matching
from srp_tui.fleet.output.results import Results
from srp_tui.fleet.reader import FleetReader
from srp_tui.fleet.sources import NameOrNumber
from srp_tui.regimes.ais import comes_from_ais
from srp_tui.regimes.facts import Fact
from srp_tui.regimes.flags import country_code
from srp_tui.regimes.lists_file import (
    COMPANIES,
    FLAGS,
    OPEN,
    SECTIONS,
    TYPES,
    Lists,
    ListSection,
    Rating,
    lists_bytes,
)
from srp_tui.regimes.name_lists import NameList, published_flags
from srp_tui.regimes.regime import Regime
from srp_tui.regimes.ship_types import is_risk_type
from srp_tui.storage.atomic import write_atomically
from srp_tui.storage.outputs import check_new_file

_STRANGERS_SHOWN = 20
_LINE_WIDTH = 100


@frozen
class Template:
    lists: Lists
    notices: tuple[str, ...]
    waiting: tuple[ListEntry, ...]
    """The fleet's names that are still open, those that would settle the most ships first."""
    comments: Mapping[tuple[ListSection, str], str]
    """What each of those would settle."""

    @property
    def summary(self) -> str:
        entries = [(section, entry) for section in SECTIONS for entry in self.lists.of(section).values()]
        still_open = sum(section.leaves_open(entry) for section, entry in entries)
        return f'{counted(len(entries), "name")}, {still_open:,} with a "{OPEN}" to fill in'


def check_new_lists(path: Path) -> None:
    check_new_file(
        path,
        ".toml",
        remedy="Choose another name; " + option("lists", str(path)) + " carries its entries over.",
    )


def write_lists(path: Path, matching: Matching, model: Model | None) -> Template:
    check_new_lists(path)
    template = lists_template(matching, model)
    write_atomically(path, template_bytes(template, matching.regime))
    return template


def template_bytes(template: Template, regime: Regime) -> bytes:
    return lists_bytes(template.lists, _remarks(regime), template.comments)


def lists_template(
    matching: Matching, model: Model | None, sections: Sequence[ListSection] = SECTIONS
) -> Template:
    """The given lists, with the fleet's other names in these sections.

    Without a model, those on the most rows come first.
    """
    if not matching.columns.keys() & SECTION_OF.keys():
        raise SrpError(
            "no column holds types, flags, ROs or companies.",
            "Name yours, as in " + column_option("flag") + ".",
            file=matching.table.name,
        )
    given = matching.lists
    rows: Counter[ListEntry] = Counter()
    entries = {section.title: dict(given.of(section)) for section in SECTIONS}
    for section in sections:
        entries[section.title] = _entries(matching, NameList(given, section), rows)
    gains = _gains(matching, evolve(given, entries=entries), model) if model else {}
    waiting = [
        ListEntry(section, name)
        for section in SECTIONS
        for name, entry in entries[section.title].items()
        if section.leaves_open(entry)
    ]
    waiting.sort(key=lambda entry: (gains.get(entry, Gain()), rows[entry]), reverse=True)
    for section in SECTIONS:
        found = entries[section.title]
        first = {each.name: found[each.name] for each in waiting if each.section is section}
        entries[section.title] = first | found
    in_fleet = tuple(entry for entry in waiting if rows[entry])
    lists = evolve(given, entries=entries)
    return Template(
        lists=lists,
        notices=tuple(_notices(matching, lists, given)),
        waiting=in_fleet,
        comments={entry: _comment(rows[entry], gains.get(entry, Gain())) for entry in in_fleet},
    )


def _entries(matching: Matching, given: NameList, rows: Counter[ListEntry]) -> dict[str, Rating]:
    """The given entries, and one for each other name. `rows` is told on how many rows each stands."""
    section = given.section
    published = published_flags(matching.regime, matching.lists)
    spellings: dict[str, str] = {}
    entries = dict(given.entries)
    counts = _names_in(matching, given)
    from_ais = comes_from_ais(matching.headers)
    for name in sorted(counts, key=lambda name: (-len(name), name)):
        is_known = section is TYPES and is_risk_type(name, matching.regime.risk_types, from_ais) is not None
        if given.is_name(name) and not is_known:
            fullest = spellings.setdefault(given.identity(name), name)
            rows[ListEntry(section, given.listed_as(name) or fullest)] += counts[name]
    for name in sorted(spellings.values(), key=str.casefold):
        if not given.find(name):
            entries[name] = Rating()
            if section is FLAGS:
                entries[name] = _flag_entry(name, published, matching)
    return entries


def _names_in(matching: Matching, given: NameList) -> Counter[str]:
    columns = matching.columns
    roles = [role for role, section in SECTION_OF.items() if section is given.section]
    chosen = [column for role in roles for column in columns.get(role, [])]
    if not chosen:
        return Counter()
    merger = None
    if given.section is COMPANIES and "company" in columns and "company_number" in columns:
        merger = NameOrNumber(given, columns["company"][0], columns["company_number"][0])
        chosen = columns["company"]
    counts: Counter[str] = Counter()
    for batch in matching.table.batches():
        cells = batch.trusted()
        if merger:
            cells = merger.merged(cells)
        for column in chosen:
            names = cells.text(column).drop_nulls().str.strip_chars()
            counts.update(dict(names.value_counts().iter_rows()))
    return counts


def _flag_entry(name: str, published: NameList, matching: Matching) -> Rating:
    parameter = matching.regime.parameter_of(Fact.FLAG_PERFORMANCE)
    has_a_list = published.entries or matching.lists.all_flags
    if not (parameter and has_a_list and country_code(name)):
        return Rating()
    return published.find(name) or Rating(parameter.unlisted)


def _gains(matching: Matching, lists: Lists, model: Model) -> dict[ListEntry, Gain]:
    source = evolve(matching.source, allow_unknown=True, skip_bad_rows=True)
    try:
        reader = FleetReader(
            Matching.on(matching.table, source, model.criteria, matching.regime), lists=lists
        )
        results = Results(model, reader.info)
        for ships in reader.batches():
            results.part(ships)
    except SrpError:
        return {}  # The names are needed even if the rest of the file cannot be read yet.
    return dict(results.certainty.entries) if results.certainty else {}


def _comment(rows: int, gain: Gain) -> str:
    text = f"on {counted(rows, 'row')}"
    if gain.settles:
        return f"{text}; settles {counted(gain.settles, 'ship')}"
    if gain.may_settle:
        return f"{text}; may settle {counted(gain.may_settle, 'ship')}"
    return text


def _remarks(regime: Regime) -> list[str]:
    """The file may go to any front end, so it has the commands' flags."""
    text = (
        f'Replace each "{OPEN}". In each table, those that would settle the most ships come first. An entry '
        "left open is an error when a ship needs it, unless you give "
        + ALLOW_UNKNOWN
        + " or "
        + option("assume")
        + "."
    )
    if regime.flag_list.colours:
        text += (
            f" Where you gave none, a flag's performance comes from {regime.flag_list.title}. "
            "A country not on that list is entered as the regime treats it. "
            "For any other period, check every flag."
        )
    return wrap(text, _LINE_WIDTH, break_on_hyphens=False)


def _notices(matching: Matching, lists: Lists, given: Lists) -> Iterator[str]:
    yield from matching.table.notices
    found = {SECTION_OF[role] for role in matching.columns if role in SECTION_OF}
    for role in ("type", "flag", "ro", "company"):
        if SECTION_OF[role] not in found:
            yield f"No column was recognised for {role}. If there is one, add " + column_option(role) + "."
    strangers = [
        f'"{name}"' for name in lists.of(FLAGS) if name not in given.of(FLAGS) and not country_code(name)
    ]
    if shown := listed(strangers[:_STRANGERS_SHOWN]):
        yield f"Flags that are not recognised, and yours to rate: {shown}."
