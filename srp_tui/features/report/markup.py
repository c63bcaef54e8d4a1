"""From the report's words and the terminal's views to HTML, in which users' text stays text."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from hashlib import sha256
from importlib.resources import files
from itertools import pairwise

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from rich.table import Table
from rich.text import Text

from srp_tui.core.wording import harmless_lines
from srp_tui.views.report_parts import ReportPart
from srp_tui.views.text import Heading

_PACKAGE = "srp_tui.features.report"


def render(parts: Sequence[ReportPart], **context: object) -> str:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(_PACKAGE), PackageLoader("srp_tui", "features")]),
        autoescape=True,
        finalize=_harmless,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    environment.tests["table"] = lambda block: isinstance(block, Table)
    environment.tests["heading"] = lambda block: isinstance(block, Heading)
    environment.filters["runs"] = _runs
    environment.filters["rows"] = _rows

    def slot(name: str) -> Markup:
        """What the features put there."""
        modules = [
            (environment.get_template(each.template).module, each.data) for each in parts if each.template
        ]
        return Markup().join(getattr(module, name)(data) for module, data in modules if hasattr(module, name))

    # The page's security policy lets this one script run, by its hash, and nothing load.
    script = (files(_PACKAGE) / "templates" / "ship_list.js").read_text("utf-8")
    script_hash = b64encode(sha256(script.encode()).digest()).decode()
    template = environment.get_template("report.html")
    return template.render(script=Markup(script), script_hash=script_hash, slot=slot, **context)


def _harmless(value: object) -> object:
    """Every text that a template prints has its control characters made visible."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return harmless_lines(value)
    return value


def _runs(text: Text | str) -> Iterator[tuple[str, str]]:
    """A text's pieces, each with its style's words, which the page uses as classes."""
    if isinstance(text, str):
        yield text, ""
        return
    cuts = {0, len(text)}
    for span in text.spans:
        cuts |= {span.start, span.end}
    for start, end in pairwise(sorted(cuts)):
        styles = [span.style for span in text.spans if span.start <= start < span.end]
        yield text.plain[start:end], " ".join(map(str, [text.style, *styles])).strip()


def _rows(table: Table) -> Iterator[Sequence[tuple[object, str]]]:
    """Header and rows, as cells with their alignment. Bars that a chart replaces have no header text."""
    columns = []
    for column in table.columns:
        if isinstance(column.header, Text):
            columns.append([(cell, column.justify) for cell in (column.header, *column.cells)])
    return zip(*columns, strict=True)
