"""The command palette: every key of the screen beneath it, and every step."""

from collections.abc import Callable, Iterator
from functools import partial

from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content

from srp_tui.core.wording import harmless
from srp_tui.feature import Where, entries
from srp_tui.tui.dialogs.help import described_bindings
from srp_tui.tui.workshop_screen import WorkshopScreen


class WorkshopCommands(Provider):
    async def discover(self) -> Hits:
        for words, command in self._commands():
            yield DiscoveryHit(Content(words), command)

    async def search(self, query: str) -> Hits:
        wanted = query.casefold().split()
        commands = list(self._commands())
        for place, (words, command) in enumerate(commands):
            if all(f" {word}" in f" {words.casefold()}" for word in wanted):
                yield Hit(1 - place / len(commands), Content(words), command)

    def _commands(self) -> Iterator[tuple[str, Callable[[], object]]]:
        for keys, active in described_bindings(self.screen):
            words = active.binding.tooltip or active.binding.description
            if active.binding.action != "command_palette":
                run = partial(self.app.run_action, active.binding.action, active.node)
                yield f"{words[0].upper()}{words[1:]}  ({keys})", run
        if isinstance(self.screen, WorkshopScreen) and not self.screen.workshop.store.following:
            workshop = self.screen.workshop
            for step in workshop.statuses:
                yield f"Go to {harmless(step.title(workshop.session))}", partial(workshop.go, step)
            if workshop.model:
                for entry in entries(workshop.host.feature_table, Where.PALETTE):
                    yield entry.title, partial(entry.run, self.screen.view)
