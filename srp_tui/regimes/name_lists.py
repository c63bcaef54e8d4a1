"""Finding a flag, an organisation, a company or a type in a lists file, whatever its spelling."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property

from srp_tui.core.errors import SrpError
from srp_tui.core.spelling import folded, is_missing, words
from srp_tui.regimes.flags import country_code
from srp_tui.regimes.lists_file import COMPANIES, FLAGS, ORGANISATIONS, TYPES, Lists, ListSection, Rating
from srp_tui.regimes.organisations import organisation_key
from srp_tui.regimes.regime import Regime

_ISO_CODE_LENGTH = 3
_IDENTITIES: dict[ListSection, Callable[[str], str | None]] = {
    FLAGS: country_code,
    ORGANISATIONS: organisation_key,
    COMPANIES: folded,
    TYPES: words,
}


class NameList:
    """One section of a lists file."""

    def __init__(self, lists: Lists, section: ListSection) -> None:
        self.section = section
        self.file = lists.file
        self.entries = lists.of(section)

    def identity(self, name: str) -> str:
        """The same text for all spellings of one name."""
        return _IDENTITIES[self.section](name) or folded(name)

    def listed_as(self, name: str) -> str | None:
        """The spelling under which the list has a name."""
        if spellings := self._by_identity.get(self.identity(name)):
            return self._one_of(spellings, name)
        if self.section is COMPANIES:
            return self._by_company_key.get(company_key(name))
        return None

    def find(self, name: str) -> Rating | None:
        listed = self.listed_as(name)
        return None if listed is None else self.entries[listed]

    def is_name(self, text: str) -> bool:
        """Whether a cell could be a name. `NA` is Namibia, and a spreadsheet's failed look-up gives 0."""
        if self.section is FLAGS and text.strip() == "NA":
            return True
        return not is_missing(text) and text.strip() != "0"

    def _one_of(self, spellings: list[str], name: str) -> str:
        """A list may rate two spellings apart, such as a second register. Then only they themselves match."""
        differing = [each for each in spellings if self.entries[each] != self.entries[spellings[0]]]
        if not differing:
            return spellings[0]
        exact = [each for each in spellings if folded(each) == folded(name)]
        has_code = self.section is FLAGS and any(len(each.strip()) <= _ISO_CODE_LENGTH for each in spellings)
        if len(exact) == 1 and not has_code:
            return exact[0]
        raise SrpError(
            f'"{spellings[0]}" and "{differing[0]}" are the same name, with different entries.',
            "Keep one of them.",
            file=self.file,
            place=self.section.title,
        )

    @cached_property
    def _by_identity(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.entries:
            found.setdefault(self.identity(name), []).append(name)
        return found

    @cached_property
    def _by_company_key(self) -> dict[str, str]:
        counts = Counter(map(company_key, self.entries))
        return {company_key(name): name for name in self.entries if counts[company_key(name)] == 1}


def published_flags(regime: Regime, lists: Lists) -> NameList:
    """The regime's own flag list, which gives colours and no audits. Empty if the lists have a whole one."""
    colours = {} if lists.all_flags else regime.flag_list.colours
    entries = {name: Rating(colour) for name, colour in colours.items()}
    return NameList(Lists(regime.flag_list.title, {FLAGS.title: entries}), FLAGS)


def company_key(name: str) -> str:
    """A name without its punctuation; a number as the seven digits that a spreadsheet may have spoilt."""
    number = re.fullmatch(r"(\d{4,7})(?:\.0)?", name.strip())
    if number:
        return number[1].zfill(7)
    return words(name) or name
