"""Where each criterion, of a session and of the regime, comes from in one fleet file."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from attrs import field, frozen

from srp_tui.core.errors import Place, SrpError, suggestion
from srp_tui.core.fleet_source import (
    FleetSource,
    option,
)
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import folded
from srp_tui.core.wording import listed
from srp_tui.fleet.columns import evidence
from srp_tui.fleet.columns.evidence import holds_inspection_kinds, readable_share
from srp_tui.fleet.columns.headers import (
    INSPECTIONS_PREFIX,
    NO_COLUMN,
    Vocabulary,
    header_words,
    recogniser,
    unique_headers,
)
from srp_tui.fleet.formats.opening import open_table
from srp_tui.fleet.formats.table import RivalSheetsError, Table
from srp_tui.fleet.parsing.dates import DateReader
from srp_tui.regimes.facts import APPROVALS, COUNTED, LISTED, Fact, particulars_for
from srp_tui.regimes.lists_file import (
    COMPANIES,
    FLAGS,
    ORGANISATIONS,
    SECTIONS,
    TYPES,
    Lists,
    ListSection,
    load_lists,
)
from srp_tui.regimes.name_lists import NameList
from srp_tui.regimes.regime import Regime
from srp_tui.regimes.regime_file import load_regime

SECTION_OF = {
    "type": TYPES,
    "flag": FLAGS,
    "ro": ORGANISATIONS,
    "company": COMPANIES,
    "company_number": COMPANIES,
}
"""The roles whose cells are names, each with its section of a lists file."""

LISTED_ROLES = ("flag", "ro", "company", "company_number")
"""Those that give no level without a lists file."""

HISTORY = "inspections file"

_NO_COLUMN = -1
_SAMPLE_ROWS = 200
_JOIN_OR_NAME = (
    "Put all the inspections on one sheet or, if one holds them all, name it with " + option("sheet") + "."
)

Columns = dict[str, list[int]]


class Origin(NamedTuple):
    role: str
    column: int


@frozen(eq=False)
class Matching:
    source: FleetSource
    table: Table
    regime: Regime
    required: tuple[Criterion, ...]
    """The session's criteria."""
    saved_columns: Mapping[str, str] = field(factory=dict)
    """Those that the session has saved, which an earlier fleet may still have."""

    @classmethod
    def of(cls, source: FleetSource, criteria: Sequence[Criterion]) -> "Matching":
        return cls.on(open_fleet(source, criteria), source, criteria, load_regime(source.regime))

    @classmethod
    def on(
        cls, table: Table, source: FleetSource, criteria: Sequence[Criterion], regime: Regime
    ) -> "Matching":
        """The matching for a file that is open already. A stated column that does not fit is refused here."""
        matching = cls(source, table, regime.beside(criteria), tuple(criteria))
        matching._check_stated()
        return matching

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary.of_fleet(self.regime, self.required)

    @cached_property
    def stated(self) -> dict[str, str]:
        """The headers that the user named, by role."""
        return self._stated_in(self.vocabulary)

    @cached_property
    def columns(self) -> Columns:
        return self._by_header | self.found_by_cells

    @cached_property
    def found_by_cells(self) -> Columns:
        """Each column that is the only one to hold names of its kind, and holds no other kind."""
        likely = [origin for origin in self.telling_columns if self._is_likely(origin)]
        roles = Counter(role for role, _ in likely)
        columns = Counter(column for _, column in likely)
        return {role: [column] for role, column in likely if roles[role] == columns[column] == 1}

    @cached_property
    def telling_columns(self) -> dict[Origin, float]:
        """Unknown columns with many cells that would give a criterion which no header gives, and how many."""
        lacking = [
            each
            for each in self.regime.added_to(self.required)
            if self.regime.fact_of(each) not in COUNTED and not self._among(self._by_header, each)
        ]
        wanted = {role for each in lacking for role in self.particulars_for(each)}
        wanted -= {*self.stated, *(each.code for each in self.required)}
        taken = {column for columns in self._by_header.values() for column in columns}
        companies = cache(lambda: NameList(self.lists, COMPANIES))
        shares = {
            Origin(role, column): evidence.share_of_names(role, self.samples[column], self.regime, companies)
            for role in evidence.ROLES
            for column in range(len(self.headers))
            if role in wanted and column not in taken
        }
        return {origin: share for origin, share in shares.items() if share >= evidence.SHARE_TO_SUGGEST}

    def rivals(self, criterion: Criterion) -> list[Origin]:
        """Columns that could each give a criterion which has none, so that the user must choose."""
        if self.origins(criterion):
            return []
        roles = self.particulars_for(criterion)
        return [each for each in self.telling_columns if each.role in roles and self._is_likely(each)]

    @cached_property
    def lists(self) -> Lists:
        return load_lists(self.source.lists) if self.source.lists else Lists()

    @cached_property
    def inspection_columns(self) -> Columns:
        """The columns that the file has if each of its rows is one inspection."""
        vocabulary = Vocabulary.of_inspections()
        stated = self._stated_in(vocabulary)
        for fact, role in ((Fact.DEFICIENCIES, "deficiencies"), (Fact.DETENTIONS, "detained")):
            parameter = self.regime.parameter_of(fact)
            if parameter and parameter.code in self.stated:
                stated[role] = self.stated[parameter.code]
        if self.source.by_inspection:
            stated |= stated_for_inspections(self.source)
        return vocabulary.match(self.table, stated)

    @cached_property
    def headers(self) -> list[str]:
        """The file's headers, made unique."""
        return unique_headers(self.table.headers)

    def header(self, column: int) -> str:
        return self.headers[column]

    def place(self, column: int) -> Place:
        return Place(self.table.name, f'column "{self.header(column)}"')

    def dates(self, column: int) -> DateReader:
        return DateReader(self.place(column), self.source.dates, lambda: self.table.distinct(column))

    @cached_property
    def samples(self) -> list[list[str]]:
        """The first cells of each column."""
        for batch in self.table.batches():
            cells = batch.trusted()
            columns = range(len(self.headers))
            return [cells.text(column).head(_SAMPLE_ROWS).fill_null("").to_list() for column in columns]
        return [[] for _ in self.headers]

    @property
    def name_columns(self) -> list[int]:
        """The columns that identify a ship, the one to show first. Failing any, the first without a role."""
        names = sorted(self.columns.get("ship", []), key=self._is_an_id)
        return [*names, *self.columns.get("imo", [])] or self.spare_columns[:1]

    @property
    def spare_columns(self) -> list[int]:
        taken = {column for columns in self.columns.values() for column in columns}
        return [column for column in range(len(self.table.headers)) if column not in taken]

    def own_role(self, criterion: Criterion) -> str:
        """The role of a column that holds the criterion's levels."""
        parameter = self.regime.parameter_for(criterion)
        return parameter.code if parameter else criterion.code

    def particulars_for(self, criterion: Criterion) -> list[str]:
        roles = particulars_for(self.regime.fact_of(criterion))
        if criterion not in self.required:
            return roles
        own = {each.code for each in self.required}
        return [role for role in roles if role not in own]

    def origins(self, criterion: Criterion) -> list[Origin]:
        """The first gives the criterion. Any others state the same fact, and must agree with it."""
        if self.source.has_history and self.regime.fact_of(criterion) in COUNTED:
            return [Origin(HISTORY, _NO_COLUMN)]
        candidates = self._candidates[criterion.code]
        stated = [each for each in candidates if each.role in self.stated]
        chosen = [each for each in stated if self._chooses(criterion, each)]
        direct = [each for each in candidates if each.role not in SECTION_OF]
        return chosen[:1] or direct or stated[:1] or candidates

    def _chooses(self, criterion: Criterion, stated: Origin) -> bool:
        """Whether naming this column also prefers it to the criterion's own.

        To name a column of flags says nothing against a column of audits. But where its header was known
        anyway, naming it can only mean that it is to give the performance.
        """
        if stated.role not in SECTION_OF:
            return True
        was_known = self.vocabulary.role(self.header(stated.column)) == stated.role
        can_be_read = bool(self.source.lists) or stated.role not in LISTED_ROLES
        return was_known and can_be_read and self.regime.fact_of(criterion) not in APPROVALS

    def overruled(self, criterion: Criterion) -> list[Origin]:
        """Particulars that would give the criterion, had it no column of its own."""
        origins = self.origins(criterion)
        if not origins or origins[0].role in (*SECTION_OF, HISTORY, *self.stated):
            return []
        named = [each for each in self._candidates[criterion.code] if each.role in SECTION_OF]
        return [each for each in named if self.source.lists or each.role not in LISTED_ROLES]

    def lacks_lists(self, criterion: Criterion) -> bool:
        return not self.source.lists and any(role in LISTED_ROLES for role, _ in self.origins(criterion))

    @cached_property
    def assumed(self) -> dict[str, str]:
        """The text of each assumption, by the role of its criterion."""
        criteria = self.regime.added_to(self.required)
        roles = {self.own_role(each) for each in criteria}
        assumed: dict[str, str] = {}
        for ours, text in self.source.assume.items():
            role = self.vocabulary.stated_role(ours)
            if role not in roles:
                remedy = suggestion(ours, sorted(roles))
                if following := [each.code for each in criteria if role in self.particulars_for(each)]:
                    remedy = f"Give a level for what follows from it: {listed(following)}."
                raise SrpError(f'"{ours}" is not a criterion.', remedy, place=option("assume"))
            if assumed.setdefault(str(role), text) != text:
                raise SrpError(f"{role} is given two levels.", "Keep one of them.", place=option("assume"))
        return assumed

    def level_if_unlisted(self, criterion: Criterion) -> str | None:
        """What the regime gives a name that is on no list. None for other facts, and if the level is gone."""
        parameter = self.regime.parameter_for(criterion)
        if parameter is None or parameter.fact not in LISTED:
            return None
        level = parameter.gives[parameter.unlisted]
        return level if level in criterion.levels else None

    @cached_property
    def unlisted(self) -> dict[str, str]:
        """The levels that `assume_unlisted` lets stand in, by code. A stated assumption overrules it."""
        levels = {}
        for criterion in self.regime.added_to(self.required):
            level = self.level_if_unlisted(criterion)
            if level and self.source.assume_unlisted and self.own_role(criterion) not in self.assumed:
                levels[criterion.code] = level
        return levels

    def assumption(self, criterion: Criterion) -> str | None:
        """The text of what stands in where the files give no value."""
        return self.assumed.get(self.own_role(criterion), self.unlisted.get(criterion.code))

    def takes_published_colours(self, criterion: Criterion) -> bool:
        """Whether a flag that the files do not rate has its colour from the regime's list."""
        return criterion.code in self.unlisted and self.regime.fact_of(criterion) is Fact.FLAG_PERFORMANCE

    def can_do_without(self, criterion: Criterion) -> bool:
        return self.source.allow_unknown or self.assumption(criterion) is not None

    def can_give(self, criterion: Criterion) -> bool:
        """Whether the files give a criterion, or the user has said what to do where they do not."""
        if self.can_do_without(criterion):
            return True
        if not self.lacks_lists(criterion):
            return bool(self.origins(criterion))
        is_flag = self.regime.fact_of(criterion) is Fact.FLAG_PERFORMANCE
        return is_flag and self.source.allows_gaps and bool(self.regime.flag_list.colours)

    @property
    def missing(self) -> list[Criterion]:
        """The session's criteria for which there is no column and no other way, or a choice of columns."""
        return [
            each
            for each in self.required
            if self.rivals(each) or not (self.can_give(each) or self.origins(each))
        ]

    @property
    def needing_lists(self) -> list[Criterion]:
        return [each for each in self.required if self.lacks_lists(each) and not self.can_give(each)]

    def sections_for(self, criteria: Sequence[Criterion]) -> list[ListSection]:
        """The kinds of name from which these are read. A file that rates its companies needs no names."""
        used = {SECTION_OF.get(role) for each in criteria for role, _ in self.origins(each)}
        return [section for section in SECTIONS if section in used]

    @property
    def sections_in_use(self) -> list[ListSection]:
        return self.sections_for(self.regime.added_to(self.required))

    @cached_property
    def missing_for_srp(self) -> list[Criterion]:
        """What keeps the regime from giving a profile. All of its criteria, if the file has none."""
        if not self.gives_any_of_the_regime:
            return self._scored
        return [each for each in self._scored if not self.can_give(each)]

    @property
    def gives_any_of_the_regime(self) -> bool:
        return any(self.origins(each) or self.own_role(each) in self.assumed for each in self._scored)

    @property
    def _scored(self) -> list[Criterion]:
        return [each for each in self.regime.added_to(self.required) if each.code in self.regime.scored]

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        """Everything to read: the session's criteria and, if a profile can be given, the regime's."""
        if self.missing_for_srp:
            return self.required
        return self.regime.added_to(self.required)

    @cached_property
    def _candidates(self) -> dict[str, list[Origin]]:
        """For each criterion, every column that could give it."""
        found = {each.code: self._among(self.columns, each) for each in self.required}
        if official := [each for each in self.regime.criteria if each.code not in found]:
            # The regime matches the headers for itself, so that the session's names hide no column from it.
            columns = self.found_by_cells | self._match(Vocabulary.of_fleet(self.regime))
            for each in official:
                found[each.code] = [
                    origin for origin in self._among(columns, each) if self._serves(each, origin)
                ]
        return found

    @cached_property
    def _by_header(self) -> Columns:
        return self._match(self.vocabulary)

    def _is_an_id(self, column: int) -> bool:
        return "id" in header_words(self.table.headers[column]).split()

    def _is_likely(self, origin: Origin) -> bool:
        if self.telling_columns[origin] < evidence.SHARE_TO_USE:
            return False
        of_inspections = "date" in self.inspection_columns
        return not evidence.means_something_else(origin.role, self.header(origin.column), of_inspections)

    def _among(self, columns: Columns, criterion: Criterion) -> list[Origin]:
        roles = (self.own_role(criterion), *self.particulars_for(criterion))
        return [Origin(role, column) for role in roles for column in columns.get(role, [])]

    def _serves(self, official: Criterion, origin: Origin) -> bool:
        """The column of a session's criterion serves the regime only if all its cells read there too."""
        if not any(origin.column in self.columns.get(each.code, []) for each in self.required):
            return True
        takes_any_text = origin.role in LISTED_ROLES and origin.role != "flag"
        if takes_any_text or re.fullmatch(r"g\d+", folded(self.header(origin.column))):
            return False
        texts = list(self.table.distinct(origin.column))
        return readable_share(self.regime, official, origin.role, texts) == 1

    def _stated_in(self, vocabulary: Vocabulary) -> dict[str, str]:
        stated = {}
        for ours, theirs in self.source.columns.items():
            if ours.startswith(INSPECTIONS_PREFIX):
                continue
            if role := vocabulary.stated_role(ours):
                stated[role] = theirs
        return stated

    def _match(self, vocabulary: Vocabulary) -> Columns:
        stated = self._stated_in(vocabulary)
        columns = vocabulary.match(self.table, stated)
        own = {each.code for each in self.required}
        if "type" in columns and "type" not in (*stated, *own) and "date" in self.inspection_columns:
            columns["type"] = [
                each for each in columns["type"] if not holds_inspection_kinds(self.samples[each])
            ]
        return {role: found for role, found in columns.items() if found}

    def _check_stated(self) -> None:
        vocabularies = [self.vocabulary]
        if self.source.by_inspection:
            vocabularies.append(Vocabulary.of_inspections())
        for ours in self.source.columns:
            if ours.startswith(INSPECTIONS_PREFIX):
                continue
            if not any(each.stated_role(ours) for each in vocabularies):
                raise _unknown_role(ours, self.vocabulary)
        self.vocabulary.match(self.table, self.stated)  # Refuses a header that the file lacks.


def open_fleet(source: FleetSource, criteria: Sequence[Criterion]) -> Table:
    regime = load_regime(source.regime)
    vocabularies = [Vocabulary.of_fleet(regime, criteria)]
    if source.by_inspection:
        vocabularies.append(Vocabulary.of_inspections())
    recognise = recogniser(vocabularies, source.columns.values())
    try:
        return open_table(source.path, recognise, source.sheet, source.encoding)
    except RivalSheetsError as error:
        if source.by_inspection:
            error.remedy = _JOIN_OR_NAME
        raise


def stated_for_inspections(source: FleetSource) -> dict[str, str]:
    """The headers that the user named for the inspections, by role."""
    vocabulary = Vocabulary.of_inspections()
    stated = {}
    for ours, theirs in source.columns.items():
        if ours.startswith(INSPECTIONS_PREFIX):
            name = ours.removeprefix(INSPECTIONS_PREFIX)
            role = vocabulary.stated_role(name)
            if role is None:
                raise _unknown_role(name, vocabulary)
            stated[role] = theirs
    return stated


def _unknown_role(ours: str, vocabulary: Vocabulary) -> SrpError:
    cause = f'"{ours}" is neither a criterion nor a fact.'
    return SrpError(cause, suggestion(ours, vocabulary.roles), place=option("columns"))


def fleet_headers(columns: Mapping[str, str]) -> dict[str, str]:
    """Of some stated columns, those that name a header of the fleet's own file."""
    return {
        ours: header
        for ours, header in columns.items()
        if not ours.startswith(INSPECTIONS_PREFIX) and folded(header) != NO_COLUMN
    }


def lacking_columns(table: Table, columns: Mapping[str, str]) -> dict[str, str]:
    present = set(map(folded, unique_headers(table.headers)))
    return {ours: header for ours, header in fleet_headers(columns).items() if folded(header) not in present}
