"""Where a document of nested objects and lists keeps its records, in whichever layout."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.spelling import words
from srp_tui.core.wording import counted
from srp_tui.fleet.formats.table import Recogniser, check_width, known_headers
from srp_tui.fleet.limits import MAX_DEPTH

OWN_TEXT = ""
"""The key of an XML element's text, where it has attributes too."""

_WHOLE_FILE = "records"
"""The name of a list that stands under no key."""
_HEADER_LISTS = {"columns", "cols", "column names", "columnnames", "fields", "headers", "header"}
_HEADER_KEYS = ("name", "id", "label", "title")
_SAMPLE = 200
_KNOWN_IN_A_WRAPPER = 2
"""An object around a list may well have a name and a type, and is no ship for that."""

Object = dict[str, Any]


@frozen(eq=False)
class RecordList:
    name: str
    columns: Sequence[tuple[str, Sequence[Any]]]
    """Each header with its cells, which may be objects. Whole records are one column without a header."""
    depth: int
    """How many objects and lists stand around a cell."""


@frozen(eq=False)
class _Node:
    """An object or a list that stands in no list."""

    keys: tuple[str, ...]
    value: Any

    @property
    def name(self) -> str:
        return ".".join(self.keys) or _WHOLE_FILE

    def holding(self, columns: Sequence[tuple[str, Sequence[Any]]]) -> RecordList:
        return RecordList(self.name, columns, len(self.keys) + 1)

    def as_one_record(self) -> RecordList:
        return RecordList(self.name, [("", [self.value])], len(self.keys))

    def is_around(self, other: "_Node") -> bool:
        return other.keys[: len(self.keys)] == self.keys


def joined_path(path: str, key: str) -> str:
    return ".".join(filter(None, [path, key]))


def too_deep(file: str, place: str = "") -> SrpError:
    return SrpError(
        f"it is nested more than {MAX_DEPTH} levels deep, the limit.",
        "Export it as a plain list of records, or as CSV.",
        file=file,
        place=place,
    )


def find_lists(file: str, document: object, recognise: Recogniser) -> list[RecordList]:
    """Each list of records; failing any with a known header, the document may be one record."""
    recognise = cache(recognise)
    nodes = list(_nodes(file, _Node((), document)))
    header_lists = [node for node in nodes if _headers_in(node)]
    found = {}
    for node in nodes:
        if records := _records_at(file, node, header_lists, recognise):
            found[node] = records
    if found.keys() - set(header_lists):
        found = {node: records for node, records in found.items() if node not in header_lists}
    if not isinstance(document, dict):
        return list(found.values())
    if not any(_holds_known(sample, recognise) for sample in _samples(found)):
        whole = _Node((), document)
        lone = _lone_record(whole, recognise)
        if lone and (not found or known_headers(list(lone.value), recognise) > _KNOWN_IN_A_WRAPPER):
            return [lone.as_one_record()]
        is_flat = not any(isinstance(each, dict | list) for each in document.values())
        if is_flat and any(document.values()):
            return [whole.as_one_record()]
    return [*found.values(), *(node.as_one_record() for node in _strays(nodes, found))]


def _nodes(file: str, node: _Node) -> Iterator[_Node]:
    if not isinstance(node.value, dict | list):
        return
    if len(node.keys) >= MAX_DEPTH:
        raise too_deep(file)
    yield node
    if isinstance(node.value, dict) and not _is_keyed(node.value):
        for key, value in node.value.items():
            yield from _nodes(file, _Node((*node.keys, key), value))


def _is_keyed(value: Object) -> bool:
    """Whether it holds like objects, each under a key of its own, such as an IMO number."""
    if len(value) < 2 or not all(isinstance(each, dict) for each in value.values()):
        return False
    first, second = islice(value.values(), 2)
    return _are_alike(first, second) and not _wraps_records(first)


def _are_alike(one: Object, other: Object) -> bool:
    return 2 * len(one.keys() & other.keys()) > max(len(one), len(other))


def _wraps_records(value: Object) -> bool:
    return any(isinstance(each, dict) or _first_is(dict | list, each) for each in value.values())


def _first_is(kind: Any, value: object) -> bool:
    """Whether it is a list whose first entry, of those that are not empty, is of that kind."""
    return isinstance(value, list) and isinstance(next(filter(None, value), None), kind)


def _records_at(
    file: str, node: _Node, header_lists: list[_Node], recognise: Recogniser
) -> RecordList | None:
    value = node.value
    if _first_is(dict, value):
        _check_entries(file, node, dict)
        return node.holding([("", value)])
    if _first_is(list, value):
        return _rows(file, node, header_lists, recognise)
    if not isinstance(value, dict) or not value:
        return None
    if _is_keyed(value):
        return _keyed(node, recognise)
    are_columns = all(isinstance(each, list) and not _first_is(dict | list, each) for each in value.values())
    if are_columns and len(set(map(len, value.values()))) == 1 and any(value.values()):
        return node.holding(list(value.items()))
    return None


def _check_entries(file: str, node: _Node, kind: type) -> None:
    if set(map(type, node.value)) == {kind}:
        return
    for number, entry in enumerate(node.value, 1):
        if not isinstance(entry, kind | None):
            place = f'list "{node.name}", record {number}'
            raise SrpError(
                "it is not a record like the others.", "Mend or remove it.", file=file, place=place
            )


def _keyed(node: _Node, recognise: Recogniser) -> RecordList:
    """Records by their keys; or columns whose cells are keyed, as pandas writes them."""
    keys = list(node.value)
    objects = list(node.value.values())
    if known_headers(keys, recognise) <= known_headers(list(objects[0]), recognise):
        return node.holding([("", objects), ("key", keys)])
    rows = dict.fromkeys(row for cells in objects for row in cells)
    return node.holding([(header, list(map(cells.get, rows))) for header, cells in node.value.items()])


def _headers_in(node: _Node) -> list[str]:
    """The headers in a list that describes the columns of another."""
    if not (node.keys and words(node.keys[-1]) in _HEADER_LISTS and isinstance(node.value, list)):
        return []
    headers = []
    for entry in node.value:
        if isinstance(entry, dict):
            entry = next((entry[key] for key in _HEADER_KEYS if entry.get(key)), None)
        if not isinstance(entry, str):
            return []
        headers.append(entry)
    return headers


def _rows(file: str, node: _Node, header_lists: list[_Node], recognise: Recogniser) -> RecordList | None:
    """Rows as lists. Their headers stand beside them, elsewhere in the document, or in the first row."""
    first = next(filter(None, node.value))
    beside = [each for each in header_lists if each.keys[:-1] == node.keys[:-1]]
    described = beside or [each for each in header_lists if len(each.value) == len(first)]
    if len(described) == 1:
        headers = _headers_in(described[0])
    elif all(isinstance(cell, str) for cell in first) and (known_headers(first, recognise) or not node.keys):
        headers = first
    else:
        _check_first_depth(file, node)
        return None
    check_width(file, len(headers))
    _check_entries(file, node, list)
    rows = node.value
    if first == headers:
        rows = rows[rows.index(first) + 1 :]
    rows = [row or [None] * len(headers) for row in rows]
    for number, row in enumerate(rows, 1):
        if len(row) != len(headers):
            raise SrpError(
                f"it has {counted(len(row), 'cell')} for {counted(len(headers), 'header')}.",
                "Give a cell for each header, with null for an empty one.",
                file=file,
                place=f'list "{node.name}", record {number}',
            )
    return node.holding([(header, [row[at] for row in rows]) for at, header in enumerate(headers)])


def _check_first_depth(file: str, node: _Node) -> None:
    value = node.value
    for _ in range(len(node.keys), MAX_DEPTH):
        value = next(filter(None, value), None)
        if not isinstance(value, list):
            return
    raise too_deep(file)


def _samples(found: dict[_Node, RecordList]) -> Iterator[list[Any]]:
    """The first record of each list, and the headers of those that have them."""
    for records in found.values():
        yield [{header: next(filter(None, cells), None)} for header, cells in records.columns]


def _holds_known(values: Sequence[Any], recognise: Recogniser, depth: int = 0) -> bool:
    """Whether any key in these values is a known header."""
    if depth > MAX_DEPTH:
        return False
    for value in values[:_SAMPLE]:
        if isinstance(value, dict):
            if any(map(recognise, filter(None, islice(value, _SAMPLE)))):
                return True
            value = list(value.values())
        if isinstance(value, list) and _holds_known(value, recognise, depth + 1):
            return True
    return False


def _lone_record(node: _Node, recognise: Recogniser) -> _Node | None:
    """The innermost object that holds all the known headers. A list of one looks like that in XML."""
    groups = {key: each for key, each in node.value.items() if isinstance(each, dict)}
    telling = [key for key, each in groups.items() if _holds_known([each], recognise)]
    own = [key for key, each in node.value.items() if not isinstance(each, dict | list | None)]
    if len(telling) > 1 or any(map(recognise, own)):
        return node
    if not telling:
        return None
    return _lone_record(_Node((*node.keys, telling[0]), groups[telling[0]]), recognise)


def _strays(nodes: list[_Node], found: dict[_Node, RecordList]) -> Iterator[_Node]:
    """Objects that are like a list's records and stand apart from it. Passing over one could lose a ship."""
    lists = [node for node in found if _first_is(dict, node.value)][:_SAMPLE]
    for node in nodes:
        if not isinstance(node.value, dict) or node in found:
            continue
        for each in lists:
            if _are_alike(node.value, next(filter(None, each.value))) and not node.is_around(each):
                yield node
                break
