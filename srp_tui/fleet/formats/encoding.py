"""Which encoding a text file is in."""

import codecs
import io
import re
from collections.abc import Iterator

from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import option
from srp_tui.core.messages import Way
from srp_tui.core.notices import Notice
from srp_tui.fleet.formats.table import Content
from srp_tui.storage.document import looks_western, marked_encoding

_BLOCK = 1 << 20
_SAMPLE_CELLS = 500
_READINGS_SHOWN = 5
_CELL_ENDS = re.compile(rb'[,;\t\r\n"<>]')
"""Bytes that no code page uses as the half of a character."""
_DECLARATION = re.compile(r"""<(?:meta[^>]*charset|\?xml[^>]*encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_AS_BROWSERS_READ = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "euc_kr": "cp949",
    "shift_jis": "cp932",
}

_WESTERN = "cp1252"
_CODE_PAGES = (
    _WESTERN,
    *(f"cp{page}" for page in (1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 949, 950)),
    "gb18030",
)
_CLOSE_SHARE = 0.7
"""A reading with this share of the best one's confidence could be the right one."""
_CLOSE_GAP = 0.03
"""So could one this near to it, as all are when the text is short."""
_SAME_BYTES = {"cp949", "gb18030"}
"""Nearly all Korean is also valid Chinese, and the reverse, so a few letters cannot tell them apart."""
_FEW_LETTERS = 6
_OTHER_SCRIPT = "[\u0370-\u0e7f\u3000-\uffef]"
_ICELANDIC = re.compile("[þðýÞÐÝ]")
"""Turkish and Croatian letters look like these in the Western page."""


@frozen
class Decoding:
    encoding: str
    text: str
    confidence: float


def declared_encoding(markup: str) -> str | None:
    """The encoding that HTML or XML says it is in, if we know it."""
    declaration = _DECLARATION.search(markup)
    if not declaration:
        return None
    try:
        encoding = _known(declaration[1])
    except SrpError:
        return None
    if encoding.startswith(("utf-16", "utf-32")):
        return None  # Those show in the first bytes.
    return _AS_BROWSERS_READ.get(encoding, encoding)


def find_encoding(
    content: Content, stated: str | None, declared: str | None = None
) -> tuple[str, tuple[str, ...]]:
    """An encoding in which the whole file decodes, and a notice if that had to be guessed.

    What the user has `stated`, or the file has `declared`, counts only if the file is not plainly UTF-8.
    """
    with content.open() as file:
        marked = marked_encoding(file.read(4))
    encoding = marked or _known(stated or "utf-8")
    # One stated encoding serves a fleet and its inspections, and may be meant for the other file.
    if not marked and not encoding.startswith("utf-8") and _is_plainly_utf8(content):
        return "utf-8", (f"{content.name}: this is UTF-8, so it is not read as {encoding}.",)
    if _decodes(content, encoding):
        return encoding, ()
    if marked:
        raise _bad_byte(content, encoding, "Retype the character there, or export the file again.")
    if stated:
        raise _bad_byte(
            content, encoding, "Mend that line, or name the right code page with " + option("encoding") + "."
        )
    cells = _foreign_cells(content)
    if _is_partly_utf8(cells):
        remedy = "Other text in the file is UTF-8. Retype the character there, or export the file again."
        raise _bad_byte(content, "utf-8", remedy)
    if declared and _decodes(content, declared):
        return declared, ()
    return _guess(content, cells)


def _guess(content: Content, cells: list[bytes]) -> tuple[str, tuple[str, ...]]:
    readings = likely_readings(b"\n".join(cells[:_SAMPLE_CELLS]))
    if len(readings) > 1:
        raise _close_guess(content, readings[:_READINGS_SHOWN])
    if not readings:
        raise _bad_byte(
            content, "utf-8", "Save the file as UTF-8, or name its code page with " + option("encoding") + "."
        )
    encoding = readings[0].encoding
    if not _decodes(content, encoding):
        raise _bad_byte(
            content, encoding, "Mend that line, or name the right code page with " + option("encoding") + "."
        )
    example = _excerpt(readings[0].text.split("\n")[0])
    notice = Notice(
        f'{content.name}: not UTF-8, so read as {encoding}, which gives "{example}".',
        "If that looks wrong, name the code page with " + option("encoding") + ".",
    )
    return encoding, (notice,)


def _known(encoding: str) -> str:
    try:
        b"a".decode(encoding, "ignore")
    except (LookupError, ValueError):
        raise SrpError(
            f'"{encoding}" is not known.', "Name one such as utf-8 or cp1252.", place=option("encoding")
        ) from None
    return codecs.lookup(encoding).name


def _blocks(content: Content) -> Iterator[bytes]:
    with content.open() as file:
        while block := file.read(_BLOCK):
            yield block


def _decodes(content: Content, encoding: str) -> bool:
    if encoding == "utf-8" and all(block.isascii() for block in _blocks(content)):
        return True
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in _blocks(content):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _foreign_cells(content: Content) -> list[bytes]:
    """The distinct cells that are not plain ASCII: a sample from the start, and a few from all along."""
    cells: dict[bytes, None] = {}
    with content.open() as file:
        while block := file.read(_BLOCK) + file.readline(_BLOCK):
            if not block.isascii():
                found = [cell for cell in dict.fromkeys(_CELL_ENDS.split(block)) if not cell.isascii()]
                cells.update(dict.fromkeys(found[:_SAMPLE_CELLS] + found[-10:]))
    return list(cells)


def _is_plainly_utf8(content: Content) -> bool:
    if not _decodes(content, "utf-8"):
        return False
    text = b"\n".join(_foreign_cells(content)).decode()
    return _is_surely_utf8(text, sum(not character.isascii() for character in text))


def _is_partly_utf8(cells: list[bytes]) -> bool:
    """Whether there is more valid UTF-8 than a code page would give by chance."""
    good = 0
    bad = 0
    for cell in cells:
        text = cell.decode("utf-8", "replace")
        faults = text.count("\ufffd")
        letters = len(re.findall(r"[^\x00-\x7f\ufffd]", text))
        good += letters
        bad += faults
        if not faults and _is_surely_utf8(text, letters):
            return True
    return good >= 2 * bad or (bad == 1 and good > 0)


def _is_surely_utf8(text: str, letters: int) -> bool:
    """Two or three Chinese characters can be valid UTF-8 by chance, but not a Latin word with an accent."""
    latin_word = re.search("[A-Za-z][À-ſ]|[À-ſ][A-Za-z]", text)
    return letters > 6 or bool(latin_word)


def _first_fault(content: Content, encoding: str) -> tuple[str, str]:
    """The first line that does not decode: its place, and the text around the fault."""
    with io.TextIOWrapper(content.open(), encoding, errors="replace") as file:
        try:
            for number, line in enumerate(file, 1):
                if around := re.search(".{0,15}\ufffd.{0,15}", line):
                    return f"line {number}", around[0]
        except UnicodeError:
            pass  # UTF-16 without its mark is refused before any line is read.
    return "line 1", ""


def _bad_byte(content: Content, encoding: str, remedy: str) -> SrpError:
    place, around = _first_fault(content, encoding)
    cause = f'the text is not valid {encoding.removesuffix("-sig")} in "{around}".'
    return SrpError(cause, remedy, file=content.name, place=place)


def _close_guess(content: Content, readings: list[Decoding]) -> SrpError:
    columns = [reading.text.split("\n") for reading in readings]
    examples = max(zip(*columns, strict=True), key=lambda texts: len(set(texts)))
    ways = tuple(
        Way(option("encoding", reading.encoding), f'"{_excerpt(example)}" is right')
        for reading, example in zip(readings, examples, strict=True)
    )
    return SrpError(
        "the text is not UTF-8, and it could be in more than one code page.",
        "Add the option that gives the right text. If none does, save the file as UTF-8.",
        file=content.name,
        place=_first_fault(content, "utf-8")[0],
        details=[
            "  " + option("encoding", reading.encoding) + f' gives "{_excerpt(example)}"'
            for reading, example in zip(readings, examples, strict=True)
        ],
        forks=[ways],
    )


def _excerpt(cell: str) -> str:
    """A cell, or the part of a long one that starts near its first foreign character."""
    foreign = next(index for index, character in enumerate(cell) if not character.isascii())
    start = max(foreign - 20, 0)
    return cell[start : start + 50]


def likely_readings(sample: bytes) -> list[Decoding]:
    """The best reading, then any that come close to it."""
    readings = sorted(_readings(sample), key=lambda reading: -reading.confidence)
    if not readings:
        return []
    best = readings[0].confidence
    least = min(best * _CLOSE_SHARE, best - _CLOSE_GAP)
    close = [reading for reading in readings if reading.confidence >= least]
    if readings[0].encoding in _SAME_BYTES and _has_few_letters(readings[0].text):
        close += [each for each in readings if each.encoding in _SAME_BYTES and each not in close]
    if not looks_western(sample):
        return close
    western = next(reading for reading in readings if reading.encoding == _WESTERN)
    if _is_plainly_western(western, best):
        return [western]
    if western not in close:
        close.insert(1, western)
    return close


def _has_few_letters(text: str) -> bool:
    return len({letter for letter in text if not letter.isascii()}) <= _FEW_LETTERS


def _is_plainly_western(western: Decoding, best: float) -> bool:
    """The Western page is by far the commonest, so it needs only to keep up with the best."""
    if not re.search("[À-ÖØ-öø-ÿŠšŽžŒœŸƒˆ]", western.text):
        return True  # Dashes, degrees and the like are in no language.
    return western.confidence >= best * _CLOSE_SHARE and not _ICELANDIC.search(western.text)


def _readings(sample: bytes) -> list[Decoding]:
    """Pages that give the same text are one reading, under the first one's name."""
    pages: dict[str, list[str]] = {}
    for page in _CODE_PAGES:
        try:
            text = sample.decode(page)
        except UnicodeDecodeError:
            continue
        pages.setdefault(text, []).append(page)
    return [
        Decoding(alike[0], text, max(_confidence(text, page) for page in alike))
        for text, alike in pages.items()
    ]


def _confidence(text: str, page: str) -> float:
    import chardet

    if re.search(_OTHER_SCRIPT, text) and not re.search(_OTHER_SCRIPT * 2, text):
        return 0  # Another script comes in words, not in single letters among Latin ones.
    # Ships' names are often in capitals, of which chardet has seen few.
    prose = re.sub(r"\w+", _without_capitals, text).encode(page, "ignore")
    guesses = chardet.detect_all(
        prose, ignore_threshold=True, include_encodings=_CODE_PAGES, compat_names=False
    )
    for guess in guesses:
        # chardet names Big5 for its Hong Kong form.
        if guess["encoding"] == page or (guess["encoding"], page) == ("big5hkscs", "cp950"):
            return guess["confidence"]
    return 0


def _without_capitals(word: re.Match[str]) -> str:
    if word[0].isupper():
        return word[0].capitalize()
    return word[0]
