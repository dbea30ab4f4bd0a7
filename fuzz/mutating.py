"""Changes that keep an input's form. Few inputs run in a second, and most changes of bytes only break the syntax."""

import copy
import re
from collections.abc import Sequence
from random import Random

from lxml import etree

EXTREMES = (
    "0",
    "1",
    "-1",
    "2",
    "13",
    "31",
    "64",
    "0.001",
    "0000",
    "0001",
    "9999",
    "999999999",
    "9" * 60,
    "9" * 4400,
    "1e308",
    "nan",
    "²",
    "",
)
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?")
_ALIKE = str.maketrans("isI1", "ıſİ١")  # these match in a pattern that ignores case, and are then in no table
_TOKEN = re.compile(r"<[^<>]{0,200}>|\w+|\s+|.", re.S)


def tree_of(data: bytes) -> etree._Element | None:
    """As much as is well formed."""
    try:
        return etree.fromstring(data, etree.XMLParser(recover=True, resolve_entities=False))
    except etree.XMLSyntaxError:
        return None


def mutated_tree(data: bytes, chance: Random, words: Sequence[str]) -> bytes:
    root = tree_of(data)
    if root is None:
        return data
    for _ in range(chance.choice((1, 2, 4, 8, 16))):
        if elements := list(root.iterdescendants("*")):
            try:
                _change_element(chance.choice(elements), chance.choice(elements), chance, words)
            except ValueError:  # no name in XML, or an element put inside itself
                continue
    return etree.tostring(root, encoding="utf-8")


def _change_element(one: etree._Element, other: etree._Element, chance: Random, words: Sequence[str]) -> None:
    parent, space, word = one.getparent(), one.tag[: one.tag.find("}") + 1], chance.choice(words)
    assert parent is not None
    value = chance.choice((word, chance.choice(EXTREMES), *other.values()))
    match chance.randrange(11):
        case 0:
            parent.remove(one)
        case 1:
            one.addnext(copy.deepcopy(chance.choice((one, other))))
        case 2:
            one.insert(chance.randint(0, len(one)), copy.deepcopy(other))
        case 3:
            one.tag = chance.choice((other.tag, space + word))
        case 4:
            one.addnext(wrapper := etree.Element(chance.choice((other.tag, space + word))))
            wrapper.append(one)
        case 5:
            at = parent.index(one)
            parent[at : at + 1] = list(one)
        case 6:
            one.clear()
        case 7:
            one.set(chance.choice((word, space + word, *other.keys())), value)
        case 8:
            one.insert(0, etree.Element(space + word))
        case _ if one.keys():
            one.set(chance.choice(one.keys()), value)
        case _:
            one.text = _changed_text(one.text or value, chance, words)


def mutated_text(data: bytes, chance: Random, words: Sequence[str]) -> bytes:
    text = data.decode("utf-8", "replace")
    for _ in range(chance.choice((1, 2, 4, 8))):
        text = _changed_text(text, chance, words)
    return text.encode()


def _changed_text(text: str, chance: Random, words: Sequence[str]) -> str:
    if chance.random() < 0.3 and (numbers := list(_NUMBER.finditer(text))):
        found = chance.choice(numbers)
        number = chance.choice((chance.choice(EXTREMES), chance.choice(numbers)[0], str(chance.randrange(700))))
        return text[: found.start()] + number + text[found.end() :]
    pieces = (text.splitlines(keepends=True) if chance.random() < 0.4 else _TOKEN.findall(text)) or [""]
    at, other, length = chance.randrange(len(pieces)), chance.randrange(len(pieces)), chance.choice((1, 1, 2, 5))
    own, word = "".join(pieces[at : at + length]), chance.choice(words)
    taken, odd = "".join(pieces[other : other + length]), own.translate(_ALIKE)
    pieces[at : at + length] = [chance.choice(("", own * 2, taken, taken + own, word, f"{word} {own}", odd))]
    return "".join(pieces)
