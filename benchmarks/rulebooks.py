"""Seeded rulebooks of any size, their revisions with known answers, and the shapes that are hard to align.

`python -m benchmarks.rulebooks FOLDER` writes them as NAME.old.txt and NAME.new.txt.
"""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from benchmarks import grammar
from benchmarks.planting import Pair, Planter

MB = 1_000_000
_ROMAN = "i ii iii iv v vi vii viii".split()


@dataclass(eq=False)
class Node:
    """A chapter, rule, paragraph or item, with its text in the old edition and in the new.

    `fate` is "inserted", "deleted", "left" or "arrived" for one that stands in only one edition.
    """

    old: str
    new: str
    children: list["Node"] = field(default_factory=list)
    fate: str = ""


def _node(text: str, children: list[Node] | None = None) -> Node:
    return Node(text, text, children or [])


def _walk(nodes: list[Node]) -> Iterator[Node]:
    for node in nodes:
        yield node
        yield from _walk(node.children)


def _chapters(size: int, chance: Random, write: Callable[[Random], str] = grammar.paragraph) -> list[Node]:
    chapters: list[Node] = []
    while size > 0:
        chapters.append(_node(grammar.heading(chance).upper()))
        for _ in range(chance.randint(4, 14)):
            rule = _node(grammar.heading(chance))
            for _ in range(chance.randint(2, 7)):
                items = [_node(write(chance)) for _ in range(chance.choice((0, 0, 0, 0, 0, 2, 3)))]
                rule.children.append(_node(write(chance), items))
            chapters[-1].children.append(rule)
            size -= sum(len(node.old) + 7 for node in _walk([rule]))
            if size <= 0:
                break
    return chapters


def _label(path: tuple[int, ...]) -> str:
    if len(path) < 3:
        return f"{path[0]}." if len(path) == 1 else f"{path[0]}.{path[1]}"
    return f"({chr(96 + path[2])})" if len(path) == 3 else f"({_ROMAN[path[3] - 1]})"


def _print(chapters: list[Node], planter: Planter) -> Pair:
    """Both editions, with an answer for each section that came, went, moved or took another label."""
    olds: list[str] = []
    news: list[str] = []
    moves: dict[str, tuple[str, str]] = {}

    def visit(nodes: list[Node], old_path: tuple[int, ...], new_path: tuple[int, ...]) -> None:
        old_count = new_count = 0
        for node in nodes:
            old_count += node.fate not in ("inserted", "arrived")
            new_count += node.fate not in ("deleted", "left")
            old_at, new_at = (*old_path, old_count), (*new_path, new_count)
            if node.fate in ("left", "arrived"):
                if node.old not in moves:
                    moves[node.old] = planter.bracket("move", "{}", "{}")
                side, at = (0, old_at) if node.fate == "left" else (1, new_at)
                (olds, news)[side].append(moves[node.old][side].format(f"{_label(at)} {node.old}") + "\n\n")
                continue
            if node.fate == "inserted":
                old, new = planter.bracket("section", "", f"{_label(new_at)} {node.new}\n\n")
            elif node.fate == "deleted":
                old, new = planter.bracket("section", f"{_label(old_at)} {node.old}\n\n", "")
            else:
                old, new = _label(old_at), _label(new_at)
                if old != new:
                    old, new = planter.bracket("renumbering", old, new)
                old, new = f"{old} {node.old}\n\n", f"{new} {node.new}\n\n"
            olds.append(old)
            news.append(new)
            visit(node.children, old_at, new_at)

    visit(chapters, (), ())
    return planter.pair("".join(olds), "".join(news))


def revised(size: int, seed: int = 1, edited: float = 0.01, sections: int = 0, moves: int = 0) -> Pair:
    """A rulebook of about `size` bytes and its next edition.

    The share `edited` of its paragraphs get one edit each. `sections` are added or deleted, and `moves` go to another
    rule; each of those reletters the paragraphs after it.
    """
    chance = Random(seed)
    planter = Planter(chance)
    chapters = _chapters(size, chance)
    rules = [rule for chapter in chapters for rule in chapter.children]
    paragraphs = [node for rule in rules for node in _walk(rule.children)]
    texts = [node.old for node in paragraphs] if moves else []
    free = chance.sample(rules, len(rules))
    for number in range(moves + sections):
        if len(free) < 2:
            break
        rule = free.pop()
        # A move has a known answer only if its text stands once in the book.
        leaves = [n for n in rule.children if not n.children and (number >= moves or texts.count(n.old) == 1)]
        if leaves and number < moves:
            node, target = chance.choice(leaves), free.pop().children
            node.fate = "left"
            target.insert(chance.randint(0, len(target)), Node(node.old, node.old, fate="arrived"))
        elif leaves and chance.random() < 0.5:
            chance.choice(leaves).fate = "deleted"
        else:
            added = Node("", grammar.paragraph(chance), fate="inserted")
            rule.children.insert(chance.randint(0, len(rule.children)), added)
    kept = [node for node in paragraphs if not node.fate]
    for node in chance.sample(kept, round(edited * len(kept))):
        node.old, node.new = planter.any_edit(node.old)
    return _print(chapters, planter)


def rewritten(size: int, seed: int = 1) -> Pair:
    """Two unrelated rulebooks in one vocabulary."""
    return Pair(revised(size, seed, 0).old, revised(size, seed + 1, 0).old)


def shuffled(size: int, seed: int = 1) -> Pair:
    """The same paragraphs, each under another label."""
    chance = Random(seed)
    chapters = _chapters(size, chance)
    paragraphs = [node for chapter in chapters for rule in chapter.children for node in _walk(rule.children)]
    for node, other in zip(paragraphs, chance.sample(paragraphs, len(paragraphs)), strict=True):
        node.new = other.old
    pair = _print(chapters, Planter(chance))
    return Pair(pair.old, pair.new)


def alike(size: int, seed: int = 1) -> Pair:
    """Unnumbered paragraphs that differ only in a product and two figures. Every one is edited, and 1% are deleted."""
    chance = Random(seed)
    form = "The position limit in {} is {} contracts, and a participant {} report any excess within {} business days."
    olds, news = [], []
    for _ in range(size // 120):
        product, amount, days = (grammar.expand(name, chance) for name in ("product", "amount", "count"))
        olds.append(form.format(product, amount, "shall", days))
        if chance.random() > 0.01:
            news.append(form.format(product, amount, "must", days))
    return Pair("\n\n".join(olds) + "\n", "\n\n".join(news) + "\n")


def giant(size: int, seed: int = 1) -> Pair:
    """One paragraph, with an edit in 1% of its sentences."""
    chance = Random(seed)
    planter = Planter(chance)
    olds, news = [], []
    while size > 0:
        text = grammar.sentence(chance)
        old, new = planter.any_edit(text) if chance.random() < 0.01 else (text, text)
        olds.append(old)
        news.append(new)
        size -= len(text) + 1
    return planter.pair(" ".join(olds) + "\n", " ".join(news) + "\n")


SHAPES: dict[str, Callable[[int], Pair]] = {
    "rewritten": rewritten,
    "shuffled": shuffled,
    "alike": alike,
    "giant": giant,
}


def write(pair: Pair, folder: Path, name: str) -> tuple[Path, Path]:
    folder.mkdir(parents=True, exist_ok=True)
    old, new = folder / f"{name}.old.txt", folder / f"{name}.new.txt"
    old.write_bytes(pair.old.encode())
    new.write_bytes(pair.new.encode())
    return old, new


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.rulebooks", description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    for name, size in (("1mb", MB), ("10mb", 10 * MB)):
        pair = revised(size)
        print(*write(pair, folder, name), f"{len(pair.answers)} edits")
    for name, shape in SHAPES.items():
        for size in (MB // 4, MB):
            print(*write(shape(size), folder, f"{name}-{size // 1000}kb"))


if __name__ == "__main__":
    main()
