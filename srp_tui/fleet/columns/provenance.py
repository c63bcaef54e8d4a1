"""Which column or assumption gave each fact, in a few words."""

from collections import defaultdict

from srp_tui.core.model.criteria import Criterion
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.wording import listed
from srp_tui.fleet.columns.matching import HISTORY, Matching


def provenance(matching: Matching, criteria: tuple[Criterion, ...]) -> Notice:
    """Criteria with the same source are named together."""
    by_source: defaultdict[str, list[str]] = defaultdict(list)
    for criterion in criteria:
        by_source[_source_text(matching, criterion)].append(criterion.code)
    parts = [f"{listed(codes)} {source}" for source, codes in by_source.items()]
    return Notice(f"Read: {'; '.join(parts)}.", topic=Topic.COLUMNS)


def _source_text(matching: Matching, criterion: Criterion) -> str:
    origins = matching.origins(criterion)
    assumed = matching.assumed.get(matching.own_role(criterion))
    if not origins:
        return f"assumed {assumed}" if assumed else "unknown"
    role, column = origins[0]
    if role == HISTORY:
        text = "from the inspections"
    elif matching.header(column) == criterion.code:
        text = "by that header"
    else:
        text = f'from "{matching.header(column)}"'
    if matching.lacks_lists(criterion):
        text += " without lists"
    if assumed:
        text += f", else assumed {assumed}"
    return text
