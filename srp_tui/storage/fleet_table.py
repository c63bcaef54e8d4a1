"""A session's `[fleet]`. Its paths are absolute in memory, and relative in the file, so a folder can move."""

import os
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any

from attrs import evolve

from srp_tui.core.fleet_source import FLEET_OPTIONS, SAVED_OPTIONS, FleetSource, OptionKind
from srp_tui.core.session.session import Session
from srp_tui.storage.document import Node


def read_fleet_table(table: Node) -> FleetSource:
    table.only("path", *SAVED_OPTIONS)
    with table.blamed():
        options = {name: _value(table[name], each.kind) for name, each in SAVED_OPTIONS.items()}
        return FleetSource(table["path"].text(), **options)


def _value(node: Node, kind: OptionKind) -> Any:
    if kind is OptionKind.SWITCH:
        return node.flag(False)
    if kind is OptionKind.PAIRS:
        return {key: _text_or_number(each) for key, each in node.entries().items()}
    return node.optional(Node.day if kind is OptionKind.DAY else Node.text)


def _text_or_number(node: Node) -> str:
    return str(node.value) if isinstance(node.value, int | Decimal) else node.text()


def fleet_table(source: FleetSource) -> dict[str, object]:
    return {"path": source.path, **source.given}


def fleet_format(keys: Iterable[str]) -> int:
    """The oldest format whose `[fleet]` has these keys."""
    return max((FLEET_OPTIONS[key].format for key in keys if key != "path"), default=1)


def with_relative_fleet(session: Session, path: Path) -> Session:
    folder = Path(os.path.realpath(path)).parent
    relative = session.fleet and _with_paths(session.fleet, lambda each: _relative(each, folder))
    return evolve(session, fleet=relative)


def with_anchored_fleet(session: Session, path: Path) -> Session:
    """A fleet's paths start from the folder that the session is really in, even if `path` is a link.

    Format 1 was saved through a link with paths from the link's folder, so those are tried next.
    """
    if session.fleet is None:
        return session
    real = anchored(session.fleet, Path(os.path.realpath(path)).parent)
    by_link = anchored(session.fleet, path.parent)
    if os.path.exists(by_link.path) and not os.path.exists(real.path):
        return evolve(session, fleet=by_link)
    return evolve(session, fleet=real)


def saved_regime(session: Session, path: Path) -> str | None:
    """The regime's file that a session, saved at `path`, names."""
    saved = with_anchored_fleet(session, path).fleet
    return saved.regime if saved else None


def anchored(source: FleetSource, folder: Path) -> FleetSource:
    """The source with absolute paths, where relative ones start from this folder."""

    def absolute(path: str) -> str:
        if Path(path).is_absolute():
            return os.path.normpath(path)
        return os.path.normpath(Path(os.path.realpath(folder), path))

    return _with_paths(source, absolute)


def _with_paths(source: FleetSource, change: Callable[[str], str]) -> FleetSource:
    changed: dict[str, Any] = {name: change(path) for name, path in source.paths.items()}
    return evolve(source, **changed)


def _relative(path: str, folder: Path) -> str:
    try:
        relative = Path(os.path.relpath(path, os.path.realpath(folder)))
    except ValueError:  # On another drive.
        return path
    if relative.parts.count("..") > 1:  # So far away, it is unlikely to move with the session.
        return path
    return relative.as_posix()
