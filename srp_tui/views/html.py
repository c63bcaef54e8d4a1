"""Pages of HTML, in which users' text stays text."""

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from srp_tui.core.wording import harmless_lines


def html_environment(*loaders: PackageLoader) -> Environment:
    """It finds a feature's template as "folder/name.html", after those of the `loaders`."""
    return Environment(
        loader=ChoiceLoader([*loaders, PackageLoader("srp_tui", "features")]),
        autoescape=True,
        finalize=_harmless,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _harmless(value: object) -> object:
    """Every text that a template prints has its control characters made visible."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return harmless_lines(value)
    return value
