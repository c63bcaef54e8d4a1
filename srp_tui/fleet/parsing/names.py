"""From the names in a fleet to levels, through a lists file."""

from functools import cached_property
from itertools import islice

from srp_tui.core.errors import nearest
from srp_tui.core.fleet_source import column_option, option
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.spelling import words
from srp_tui.core.wording import counted
from srp_tui.fleet.parsing.cells import BadCellError, Gap, missing_value
from srp_tui.regimes.ais import ais_code
from srp_tui.regimes.facts import APPROVALS, NO, OTHER_TYPE, PERFORMANCES, RISK_TYPE, YES, Fact
from srp_tui.regimes.flags import country_code, nearest_flag
from srp_tui.regimes.lists_file import (
    COMPANIES,
    FLAGS,
    OPEN,
    ORGANISATIONS,
    TYPE_CASES,
    TYPES,
    Lists,
    ListSection,
    Rating,
)
from srp_tui.regimes.name_lists import NameList, published_flags
from srp_tui.regimes.regime import Parameter, Regime
from srp_tui.regimes.ship_types import is_risk_type, nearest_type

_NAMES_SHOWN = 10
_NAMES_IN_A_HEADLINE = 2
_NOT_NAMES = (*PERFORMANCES, "white", "grey", "black")
_FACTS = {
    FLAGS: (Fact.FLAG_PERFORMANCE, Fact.FLAG_AUDIT),
    ORGANISATIONS: (Fact.RO_PERFORMANCE, Fact.RO_RECOGNITION),
    COMPANIES: (Fact.COMPANY_PERFORMANCE,),
}


class NameReader:
    """Reads one kind of name, and remembers those that the lists file lacks."""

    def __init__(
        self,
        lists: Lists,
        section: ListSection,
        regime: Regime,
        *,
        may_lack_audit: bool,
        fills_colours: bool,
        from_ais: bool,
    ) -> None:
        """With `may_lack_audit`, an audit that neither list gives is left open.

        With `fills_colours`, a colour that the lists file leaves open comes from the regime's list.
        With `from_ais`, a type of two digits is an AIS code.
        """
        self._fills_colours = fills_colours
        self._from_ais = from_ais
        self._has_read_a_code = False
        self.names = NameList(lists, section)
        self._lists = lists
        self._may_lack_audit = may_lack_audit
        self._section = section
        self._regime = regime
        self._unlisted: dict[str, str] = {}
        self._published: dict[str, str] = {}
        """The flags that took their colour from the regime's list, each with that colour."""

    def level(self, parameter: Parameter, name: str, or_unlisted: bool = True) -> str:
        """Without `or_unlisted`, a name that the lists file lacks gives no level."""
        if not self.names.is_name(name):
            raise missing_value(name)
        if entry := self.names.find(name):
            case = self._open_colour(parameter, name, entry) or self._case_of_entry(parameter, entry)
        elif self._section is TYPES:
            case = self._case_of_type(name)
        elif not self.names.file:
            case = self._case_without_lists(parameter, name)
        elif or_unlisted:
            case = self._case_of_unlisted(parameter, name)
        else:
            raise missing_value()
        return parameter.gives[case]

    @property
    def unlisted_names(self) -> list[str]:
        return [*self._unlisted, *self._published]

    def notices(self) -> list[str]:
        """Which names the lists file lacks, and how they were treated."""
        notices: list[str] = []
        if self._has_read_a_code:
            notices.append("Types of two digits are read as AIS codes, which each ship's crew sets.")
        if self._published:
            notices.append(self._published_notice())
        if self._unlisted:
            notices.append(self._unlisted_notice())
        return notices

    def _published_notice(self) -> Notice:
        title = self._regime.flag_list.title
        if not self.names.file:
            text = f"There is no lists file, so the flags' colours come from {title}."
            return Notice(text, topic=Topic.ASSUMPTION, headline=text)
        flags = counted(len(self._published), "flag")
        names = _some(list(self._published.values()), _NAMES_SHOWN)
        audits = ""
        audit = self._regime.parameter_of(Fact.FLAG_AUDIT)
        if audit and not self._may_lack_audit:
            audits = f' Each is taken as "{audit.criterion.phrase(audit.gives[audit.unlisted])}".'
        verb, unrated = "name", "not on your lists"
        if self._fills_colours:
            verb, unrated = "rate", "that your lists do not rate"
        return Notice(
            f"For {flags} that {self.names.file} does not {verb}, "
            f"the colour comes from {title}: {names}.{audits}",
            topic=Topic.ASSUMPTION,
            headline=f"For {flags} {unrated}, the colour comes from {title}.{audits}",
        )

    def _unlisted_notice(self) -> Notice:
        shown = []
        for name in islice(self._unlisted.values(), _NAMES_SHOWN + 1):
            match = nearest(name, self.names.entries, cutoff=0.8)
            shown.append(f'"{name}" (near "{match}")' if match else f'"{name}"')
        count = counted(len(self._unlisted), self._section.noun, self._section.plural)
        treated = f"{count}, taken as {self._treatment()}"
        return Notice(
            f"{self.names.file} does not name {treated}: {_some(shown, _NAMES_SHOWN)}.",
            topic=Topic.ASSUMPTION,
            headline=f"Your lists do not name {treated}: {_some(shown, _NAMES_IN_A_HEADLINE)}.",
        )

    def _treatment(self) -> str:
        parameters = filter(None, map(self._regime.parameter_of, _FACTS[self._section]))
        labels = (each.criterion.phrase(each.gives[each.unlisted]) for each in parameters)
        return " and ".join(f'"{label}"' for label in labels)

    def _open_colour(self, parameter: Parameter, name: str, entry: Rating) -> str | None:
        if entry.performance or not (self._fills_colours and parameter.fact is Fact.FLAG_PERFORMANCE):
            return None
        published = self._flag_list.find(name)
        return self._published_colour(name, str(published.performance)) if published else None

    def _case_of_entry(self, parameter: Parameter, entry: Rating) -> str:
        if parameter.fact in APPROVALS:
            if entry.approved is None:
                raise self._left_open(str(self._section.approval))
            return YES if entry.approved else NO
        if self._section is TYPES:
            if entry.performance is None:
                raise self._left_open("its level")
            return TYPE_CASES[entry.performance]
        if entry.performance is None:
            raise self._left_open("its performance")
        return entry.performance

    def _case_of_type(self, name: str) -> str:
        risky = is_risk_type(name, self._regime.risk_types, self._from_ais)
        if ais_code(name):
            self._has_read_a_code |= self._from_ais
            if risky is None:
                raise self._unknown_code()
        if risky is None:
            remedy = 'Use a known type, or add yours under [types] in a lists file, as "high" or "low".'
            raise BadCellError("unknown ship type", remedy, nearest_type, Gap.NOT_RECOGNISED)
        return RISK_TYPE if risky else OTHER_TYPE

    def _unknown_code(self) -> BadCellError:
        listing = 'rate the code under [types] in a lists file, as "high" or "low".'
        if self._from_ais:
            cause = "this AIS code covers several types"
            remedy = f"Give the ship's own type, or {listing}"
        else:
            cause = "a type's code, of an unknown system"
            remedy = f'If these are AIS codes, head the column "AIS type". Otherwise {listing}'
        return BadCellError(cause, remedy, gap=Gap.NOT_RECOGNISED)

    @cached_property
    def _flag_list(self) -> NameList:
        return published_flags(self._regime, self._lists)

    def _case_without_lists(self, parameter: Parameter, name: str) -> str:
        self._check_name(parameter, name)
        if parameter.fact is not Fact.FLAG_PERFORMANCE or not self._flag_list.entries:
            remedy = "Write one with `srp-tui lists`, fill it in, and give it to " + option("lists") + "."
            raise BadCellError("there is no lists file", remedy, gap=Gap.OPEN_ENTRY)
        entry = self._flag_list.find(name)
        return self._published_colour(name, str(entry.performance) if entry else parameter.unlisted)

    def _case_of_unlisted(self, parameter: Parameter, name: str) -> str:
        self._check_name(parameter, name)
        entry = self._flag_list.find(name) if self._section is FLAGS else None
        if entry is None:
            self._unlisted.setdefault(self.names.identity(name), name.strip())
            return parameter.unlisted
        if parameter.fact is Fact.FLAG_PERFORMANCE:
            return self._published_colour(name, str(entry.performance))
        if self._may_lack_audit:
            raise self._left_open(str(self._section.approval))
        return parameter.unlisted

    def _published_colour(self, name: str, colour: str) -> str:
        self._published.setdefault(self.names.identity(name), f'"{name.strip()}" ({colour})')
        return colour

    def _check_name(self, parameter: Parameter, name: str) -> None:
        if words(name) in _NOT_NAMES:
            rated = self._regime.parameter_of(_FACTS[self._section][0]) or parameter
            raise BadCellError(
                "a performance, where a name is expected",
                "If the column holds performances, use " + column_option(rated.code) + ".",
            )
        if self._section is FLAGS and not country_code(name):
            remedy = "Give a country's name or its ISO code, or rate this name under [flags] in a lists file."
            raise BadCellError("the flag is no country", remedy, nearest_flag, Gap.NOT_RECOGNISED)

    def _left_open(self, what: str) -> BadCellError:
        remedy = f'Replace the "{OPEN}" under [{self._section.title}] in {self.names.file}.'
        return BadCellError(f"the lists file leaves {what} open", remedy, gap=Gap.OPEN_ENTRY)


def _some(names: list[str], most: int) -> str:
    if len(names) > most:
        names = [*names[:most], "…"]
    return ", ".join(names)
