"""What a regulator's own forms add to the reading of a filing."""

from collections.abc import Sequence
from typing import Protocol

from regdiff.model.blocks import Block, Repair
from regdiff.model.document import Advisory, Filing, Section


class Forms(Protocol):
    def cover_fields(self, text: str) -> int:
        """How many of a cover sheet's own captions a text holds."""

    def is_filing(self, subject: str, opening: str) -> bool:
        """Whether a letter with this subject line and these opening lines submits something."""

    def regulation(self, text: str) -> str | None:
        """The provision that a letter says it is filed under."""

    def read_cover(self, blocks: Sequence[Block]) -> Filing: ...

    def read_report(self, blocks: Sequence[Block]) -> Filing | None:
        """The details of a numbered announcement that has no letter."""

    def opens_advisory(self, blocks: Sequence[Block], at: int) -> bool: ...

    def resumes_advisory(self, text: str) -> bool:
        """Whether a line after a rule that an advisory quotes is the advisory's own again."""

    def parse_advisory(self, blocks: Sequence[Block], repairs: list[Repair], *, blackline: bool) -> Section: ...

    def read_advisory(self, root: Section) -> Advisory: ...
