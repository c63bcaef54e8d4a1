"""Records in XML. An element becomes an object of its attributes and children, and a repeated one a list."""

import re
from functools import cache
from typing import Any
from xml.parsers import expat

from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.nested import nested_table, without_collecting
from srp_tui.fleet.formats.record_lists import OWN_TEXT, Object, too_deep
from srp_tui.fleet.formats.table import Recogniser, Table, Wanted
from srp_tui.fleet.limits import MAX_DEPTH

_ENTITY = re.compile(r"<!ENTITY|&(?!(?:amp|lt|gt|quot|apos);)[^\W\d][\w.:-]{0,99};")
_NAMED_CELLS = {"field", "column", "col", "cell", "property", "attribute", "value"}
"""Elements that carry their header, as in <field name="Flag">Malta</field>."""
_OF_XML_ITSELF = ("xmlns", "xml:", "xsi:", "i:nil", "msdata:", "diffgr:")
_SCHEMAS = ("xs:schema", "xsd:schema")


@without_collecting()
def open_xml(name: str, text: str, recognise: Recogniser, wanted: Wanted) -> Table:
    refuse_entities(name, text)
    table = nested_table(name, _document(name, text), recognise, wanted)
    return evolve(table, point_may_group=lambda text: True)


def refuse_entities(name: str, text: str) -> None:
    """An entity can stand for another file, or for more text than memory holds. One from a DTD is lost."""
    if "<!DOCTYPE" in text and (entity := _ENTITY.search(text)):
        line = text.count("\n", 0, entity.start()) + 1
        raise SrpError(
            "the XML declares entities, which are not read.",
            "Export it without a DOCTYPE, with their text written out, or as CSV.",
            file=name,
            place=f"line {line}",
        )


def _document(name: str, text: str) -> Object:
    document = text.lstrip()
    lines_above = text.count("\n", 0, len(text) - len(document))
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.specified_attributes = True
    root: Object = {}
    elements = [root]
    pieces: list[str] = []
    local = cache(_local_name)

    # These two run for every element, so they do what they can without a further call.
    def start(tag: str, attributes: Object) -> None:
        if len(elements) > MAX_DEPTH:
            raise too_deep(name, f"line {parser.CurrentLineNumber + lines_above}")
        elements.append(_own_attributes(attributes) if attributes else attributes)
        pieces.clear()

    def end(tag: str) -> None:
        element = elements.pop()
        key = local(tag)
        value: Any = "".join(pieces).strip() or None
        pieces.clear()
        if element:
            if tag in _SCHEMAS:
                return
            key, value = _entry(key, element, value)
        parent = elements[-1]
        if key not in parent:
            parent[key] = value
        elif isinstance(parent[key], list):
            parent[key].append(value)
        else:
            parent[key] = [parent[key], value]

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = pieces.append
    try:
        parser.Parse(document.rstrip("\x1a \t\r\n"), True)
    except expat.ExpatError as error:
        raise SrpError(
            f"the XML is not valid: {expat.ErrorString(error.code)}.",
            "Mend it, or export it again.",
            file=name,
            place=f"line {error.lineno + lines_above}",
        ) from None
    finally:
        parser.StartElementHandler = None  # It refers to the parser, which would keep the document alive.
    return root


def _local_name(name: str) -> str:
    return name.rpartition(":")[2]


def _own_attributes(attributes: Object) -> Object:
    """Without their prefixes, unless two would then be the same."""
    own = {key: text or None for key, text in attributes.items() if not key.startswith(_OF_XML_ITSELF)}
    plain = {_local_name(key): text for key, text in own.items()}
    return plain if len(plain) == len(own) else own


def _entry(key: str, element: Object, text: str | None) -> tuple[str, Any]:
    """The key and the value of an element that has attributes or children."""
    if len(element) == 1 and key.lower() in _NAMED_CELLS:
        header = element.get("name") or element.get("Name")
        if isinstance(header, str):
            return header, text
    if text is not None:
        element[OWN_TEXT] = text
    return key, element
