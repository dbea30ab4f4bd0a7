"""A section in its tree, as a comparison holds it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from regdiff.clean.key import words_of
from regdiff.model.document import Section

SAMPLE = 400  # words of a section and its subsections that are enough to know it by


@dataclass(eq=False, slots=True)
class Node:
    """A section in its tree. `moved` is the topmost section that it moved with, itself included, if it moved."""

    section: Section
    parent: "Node | None"
    depth: int
    index: int
    text: str
    children: list["Node"] = field(default_factory=list)
    partner: "Node | None" = None
    moved: "Node | None" = None
    marked: bool = False
    plain: bool = False  # the other side has its heading as mere text, so no section there answers to it
    _words: list[str] | None = None

    @property
    def address(self) -> str:
        return self.section.address

    @property
    def named(self) -> bool:
        """Whether it goes by its words, as an unnumbered heading or a defined term does."""
        return self.parent is not None and not self.section.number and not self.section.label

    @property
    def step(self) -> str:
        """Its number, or else its name."""
        return self.section.number or self.address.rpartition("/")[2].rpartition(".")[2].partition("~")[0]

    @property
    def words(self) -> list[str]:
        """Its opening words, subsections included."""
        if self._words is None:
            self._words = words_of(self.text[: SAMPLE * 8])
            for child in self.children:
                if len(self._words) >= SAMPLE:
                    break
                self._words += child.words
        return self._words

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


def flatten(root: Section) -> list[Node]:
    """A tree's sections in document order, none paired."""
    nodes: list[Node] = []

    def add(section: Section, parent: Node | None, depth: int) -> Node:
        text = f"{section.heading}\n{section.text}" if section.title else section.text
        node = Node(section, parent, depth, len(nodes), text)
        nodes.append(node)
        node.children = [add(child, node, depth + 1) for child in section.children]
        return node

    add(root, None, 0)
    return nodes
