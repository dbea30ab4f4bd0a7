"""Which blocks, rows or columns of one Word file became which of the other."""

from collections.abc import Iterator, Sequence

from regdiff.clean.key import words_of
from regdiff.diff.text.likeness import candidates_in_order, likeness
from regdiff.diff.text.paragraphs import pair_blocks
from regdiff.diff.text.sequence import Differ, equal_stretches, heaviest_chain
from regdiff.model.text import Style
from regdiff.readers.docx.inline import children
from regdiff.readers.docx.package import Element, W

_ALIKE = 0.3  # likeness below which a row reads better deleted and inserted than edited


def held(parent: Element, *names: str) -> list[Element]:
    """The children with these names, through controls and other wrappers."""
    return [child for child, _ in children(parent, names, Style.NONE)]


def text_of(element: Element) -> str:
    return "".join(each.text or " " for each in element.iter(W + "t", W + "p", W + "tab", W + "br"))


def paired(
    old: Sequence[Element], new: Sequence[Element], old_texts: Sequence[str], new_texts: Sequence[str]
) -> Iterator[tuple[list[Element], list[Element]]]:
    """Groups in order: paragraphs that are one text, a table and a table, or blocks that only one side has."""
    sides = (
        [(text, block.tag == W + "tbl") for block, text in zip(blocks, texts, strict=True)]
        for blocks, texts in ((old, old_texts), (new, new_texts))
    )
    for a, b, is_pair in pair_blocks(*sides):
        was, now = [old[at] for at in a], [new[at] for at in b]
        facing = len(was) == len(now) == 1 and was[0].tag == now[0].tag
        if facing or (is_pair and all(block.tag == W + "p" for block in was + now)):
            yield was, now
        else:
            groups: list[tuple[list[Element], list[Element]]] = [(was, []), ([], now)]
            yield from filter(any, groups)


def lines_paired(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[int | None, int | None]]:
    """The positions of rows or columns, in order, from their texts. None stands for the side that lacks one."""
    hunks = Differ().hunks(old, new)
    for same, hunk in zip(equal_stretches(hunks, len(old), len(new)), [*hunks, None], strict=True):
        yield from zip(range(same.i1, same.i2), range(same.j1, same.j2), strict=True)
        if hunk is None:
            break
        a, b = list(map(words_of, old[hunk.i1 : hunk.i2])), list(map(words_of, new[hunk.j1 : hunk.j2]))
        scored = [(i, j, likeness(a[i], b[j])) for i, j in candidates_in_order(a, b)]
        chain = heaviest_chain([(i, j, score**3) for i, j, score in scored if score >= _ALIKE])
        if len(a) == len(b) and not chain and (len(old) == 1 or all(len(words) <= 2 for words in a + b)):
            chain = [(n, n) for n in range(len(a))]  # too few words to tell by
        last = -1, -1
        for i, j in [*chain, (len(a), len(b))]:
            yield from ((hunk.i1 + n, None) for n in range(last[0] + 1, i))
            yield from ((None, hunk.j1 + n) for n in range(last[1] + 1, j))
            if i < len(a):
                yield hunk.i1 + i, hunk.j1 + j
            last = i, j
