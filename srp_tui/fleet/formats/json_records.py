"""JSON, and JSON Lines."""

import json
import re
from collections import Counter
from decimal import Decimal

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.nested import nested_table, without_collecting
from srp_tui.fleet.formats.record_lists import too_deep
from srp_tui.fleet.formats.table import Recogniser, Table, Wanted

_SPACE = re.compile(r"\s*")


@without_collecting()
def open_json(name: str, text: str, recognise: Recogniser, wanted: Wanted) -> Table:
    documents = _documents(name, text)
    return nested_table(name, documents[0] if len(documents) == 1 else documents, recognise, wanted)


def _documents(name: str, text: str) -> list[object]:
    def record(pairs: list[tuple[str, object]]) -> dict[str, object]:
        entries = dict(pairs)
        if len(entries) < len(pairs):
            ((twice, _),) = Counter(key for key, _ in pairs).most_common(1)
            raise SrpError(f'a record has the key "{twice}" twice.', "Keep one of them.", file=name)
        return entries

    decoder = json.JSONDecoder(parse_float=Decimal, parse_constant=str, object_pairs_hook=record)
    documents = []
    at = 0
    text = text.rstrip("\x1a \t\r\n")
    try:
        while at < len(text):
            if space := _SPACE.match(text, at):
                at = space.end()
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
    except RecursionError:
        raise too_deep(name) from None
    except (ValueError, ArithmeticError) as error:
        raise SrpError(f"not valid JSON: {error}.", "Mend it, or export it again.", file=name) from None
    return documents
