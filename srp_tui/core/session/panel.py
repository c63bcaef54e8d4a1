"""A panel: what each member said alone, and who dissents from what the group then says.

None of it is a judgment of the group's, and none of it alters a result.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

from attrs import evolve, field, frozen

from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.limits import MAX_MEMBERS, MAX_NAME_LENGTH, MAX_NOTE_LENGTH

if TYPE_CHECKING:
    from srp_tui.core.session.progress import Step
    from srp_tui.core.session.session import Session


@frozen
class Member:
    name: str
    answers: "Session" = field(hash=False)
    """Finished, and on the group's criteria. The name alone is hashed, so a member can key a cache."""

    def __attrs_post_init__(self) -> None:
        if not self.name.strip() or len(self.name) > MAX_NAME_LENGTH:
            raise SrpError(f"A member's name needs from 1 to {MAX_NAME_LENGTH} characters.", "Change it.")


@frozen
class Dissent:
    member: str
    step: "Step"
    reasons: str = ""

    def __attrs_post_init__(self) -> None:
        if len(self.reasons) > MAX_NOTE_LENGTH:
            raise SrpError(f"The reasons are longer than {MAX_NOTE_LENGTH:,} characters.", "Shorten them.")


@frozen
class Panel:
    members: tuple[Member, ...]
    dissents: tuple[Dissent, ...] = ()
    no_pairs: bool = False
    """The group has heard its members' pairs of weaknesses, and wants none."""

    def __attrs_post_init__(self) -> None:
        check_size(len(self.members))
        for place, each in enumerate(self.dissents):
            if each.member not in self.names:
                raise SrpError(f'"{each.member}" is no member.', suggestion(each.member, self.names))
            if any(each.member == old.member and each.step == old.step for old in self.dissents[:place]):
                raise SrpError(f'"{each.member}" dissents twice on one step.', "Keep one of the two.")

    @property
    def names(self) -> list[str]:
        return [member.name for member in self.members]

    @property
    def names_pairs(self) -> bool:
        """Whether some member holds that two criteria interact."""
        return any(member.answers.weighting.interactions for member in self.members)

    @property
    def awaits_pairs(self) -> bool:
        """Whether some member names a pair, and the group has not declined all pairs."""
        return self.names_pairs and not self.no_pairs

    def dissent(self, name: str, step: "Step") -> Dissent | None:
        return next((each for each in self.dissents if each.member == name and each.step == step), None)

    def without_dissent(self, name: str, step: "Step") -> "Panel":
        gone = self.dissent(name, step)
        return evolve(self, dissents=tuple(each for each in self.dissents if each is not gone))

    def with_dissent(self, dissent: Dissent) -> "Panel":
        """In the place of the member's earlier one on that step."""
        rest = self.without_dissent(dissent.member, dissent.step)
        return evolve(self, dissents=(*rest.dissents, dissent))

    def reworded(self, edit: "Callable[[Session], Session]") -> "Panel":
        """With the same change of wording in each member's answers."""
        return evolve(self, members=tuple(Member(each.name, edit(each.answers)) for each in self.members))

    def recoded(self, old: str, new: str) -> "Panel":
        """With the dissents on a criterion under its new code."""
        dissents = []
        for each in self.dissents:
            table = new if each.step.table == old else each.step.table
            dissents.append(evolve(each, step=evolve(each.step, table=table)))
        return evolve(self, dissents=tuple(dissents))


def check_size(members: int) -> None:
    if members < 2:
        raise SrpError("A panel needs at least two members.", "Give each expert's session.")
    if members > MAX_MEMBERS:
        raise SrpError(f"There are {members} members and the limit is {MAX_MEMBERS}.", "Leave some out.")
