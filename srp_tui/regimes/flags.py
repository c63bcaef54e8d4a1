"""One flag, many spellings."""

import gettext
import re
from functools import cache

from attrs import frozen

from srp_tui.core.spelling import is_missing, words
from srp_tui.regimes.phrases import corrections, entries, keys_by_entry, phrases, word_tables

_WORDS = word_tables("flags")
_SPELLINGS = keys_by_entry(_WORDS["spellings"])
_NEUTRAL = frozenset(entries(_WORDS["neutral"]))
_SOVEREIGNS = keys_by_entry(_WORDS["dependencies"])
_IN_DOUBT = frozenset(entries(_WORDS["in_doubt"]))
_INITIALS = re.compile(r"\b[a-z]( [a-z])+\b")
_BRACKETED_CODE = re.compile(r"[(\[]\s*([A-Za-z]{2,3})\s*[)\]]")
_BRACKETED_NUMBER = re.compile(r"[(\[]\s*\d+\s*[)\]]")
# With these words, a name may mean the country's namesake.
_NAMESAKE_WORDS = {"CG": {"democratic"}, "DM": {"republic"}, "KR": {"democratic", "people"}}
# With these, a sovereign's name means a dependency that is not named.
_DEPENDENCY_WORDS = {
    "island",
    "channel island",
    "territory",
    "overseas",
    "sar",
    "special administrative region",
}


@frozen
class _Countries:
    by_code: dict[str, str]
    by_name: dict[str, str]
    names: list[str]
    english: dict[str, str]

    def named(self, phrase: str) -> str | None:
        return self.by_name.get(_in_any_order(phrase))


def country_code(name: str) -> str | None:
    """The ISO 3166 code of a flag given by name or by code. None unless every word agrees."""
    if (is_missing(name) and name.strip() != "NA") or "?" in name or words(name) in _IN_DOUBT:
        return None
    return _in_english(name) or _in_another_language(name)


def _in_another_language(name: str) -> str | None:
    """What stands in brackets, such as a register or a code, must agree."""
    if code := _translated().get(_in_any_order(_plain(name))):
        return code
    outside, bracket, rest = name.partition("(")
    code = _translated().get(_in_any_order(_plain(outside)))
    if bracket and code and words(outside) not in _IN_DOUBT:
        return _in_english(f"{_countries().english[code]} ({rest}")
    return None


def _in_english(name: str) -> str | None:
    countries = _countries()
    text = _plain(_BRACKETED_NUMBER.sub(" ", name))
    if text in countries.by_code:
        return countries.by_code[text]
    if text == "china taiwan":
        # Unlike "Taiwan, China", this starts with a flag that the rest contradicts.
        return None
    found = phrases(_flag_words(text), lambda phrase: phrase in _NEUTRAL or bool(countries.named(phrase)))
    named = {code for phrase in found if (code := countries.named(phrase))}
    rest = [phrase for phrase in found if phrase not in _NEUTRAL and not countries.named(phrase)]
    if not named and len(rest) < len(found):
        # "No flag" is not Norway's.
        return None
    coded = {_coded(word, named) for word in rest if not _is_own_code(word, name, named)}
    # A few codes, such as ISL and AND, were taken for words above.
    coded |= {_coded(word, named) for word in _bracketed_codes(name) if word in countries.by_code}
    code = _one_flag(named | coded)
    if code is None or _may_mean_another(code, found):
        return None
    return code


def nearest_flag(name: str) -> str | None:
    """The country's name of which this is an evident typo, if there is just one such country."""
    if country_code(name):
        return None
    spelled = {words(each): each for each in _countries().names}
    meant = [spelled[each] for each in corrections(words(name), spelled)]
    if len({country_code(each) for each in meant}) == 1:
        return meant[0]
    return None


def _plain(name: str) -> str:
    """The words of a name, with initials such as "U.S.A." as one word."""
    return _INITIALS.sub(lambda match: match.group().replace(" ", ""), words(name))


def _flag_words(text: str) -> list[str]:
    return [_SPELLINGS.get(word, word) for word in text.split() if word not in ("the", "of", "and")]


def _in_any_order(phrase: str) -> str:
    return " ".join(sorted(phrase.split()))


def _bracketed_codes(name: str) -> list[str]:
    return [code.casefold() for code in _BRACKETED_CODE.findall(name)]


def _may_mean_another(code: str, found: list[str]) -> bool:
    if code in _WORDS["dependencies"] and _DEPENDENCY_WORDS.intersection(found):
        return True
    return bool(_NAMESAKE_WORDS.get(code, set()).intersection(found))


def _coded(word: str, named: set[str]) -> str | None:
    """The country of a code. `MAR` is Madeira's register beside Portugal, and otherwise Morocco."""
    register: str | None = _WORDS["registers"].get(word)
    if register in named:
        return register
    return _countries().by_code.get(word, register)


def _is_own_code(word: str, name: str, named: set[str]) -> bool:
    """Whether a word is a register's own short form, as in "Malta (MTA)"."""
    if not named or _coded(word, named):
        return False
    if len(word) != 3 or word not in _bracketed_codes(name):
        return False
    outside = words(_BRACKETED_CODE.sub(" ", name))
    return outside.startswith(word[0]) and (word[1] in outside or word[2] in outside)


def _one_flag(codes: set[str | None]) -> str | None:
    sovereigns = {_SOVEREIGNS[code] for code in codes if code in _SOVEREIGNS}
    flags = codes - sovereigns
    if len(flags) == 1:
        return flags.pop()
    return None


@cache
def _countries() -> _Countries:
    import pycountry

    countries = _Countries(by_code={}, by_name={}, names=[], english={})
    for country in pycountry.countries:
        code = country.alpha_2
        countries.english[code] = country.name
        countries.by_code[code.casefold()] = code
        countries.by_code[country.alpha_3.casefold()] = code
        names = _iso_names(country)
        for name in [*names, *entries(_WORDS["other_names"].get(code, ""))]:
            found = _flag_words(_plain(name))
            countries.by_name[_in_any_order(" ".join(found))] = code
            countries.by_name["".join(found)] = code
            countries.by_name[words(name).replace(" ", "")] = code
            countries.names.append(name)
    return countries


def _iso_names(country: object) -> list[str]:
    names = (getattr(country, kind, "") for kind in ("name", "common_name", "official_name"))
    return list(filter(None, names))


@cache
def _translated() -> dict[str, str]:
    """The country of each name in the other languages, unless the name means two."""
    import pycountry

    english = [(name, country.alpha_2) for country in pycountry.countries for name in _iso_names(country)]
    spellings: set[tuple[str, str]] = set()
    for language in entries(_WORDS["languages"]):
        catalogue = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
        spellings.update((catalogue.gettext(name), code) for name, code in english)
    meanings: dict[str, set[str]] = {}
    for name, code in spellings:
        meanings.setdefault(_in_any_order(_plain(name)), set()).add(code)
    return {name: codes.pop() for name, codes in meanings.items() if len(codes) == 1}
