"""Pairs of Word files made at random: a draft, and the draft after some edits of every kind."""

import copy
import random

from tests.readers.word import numbered, p, r, tbl, tc, tr
from tests.render.redline.files import box, call, link, numbering, package, picture

_WORDS = (
    "member shall pay the fee within ten days after each trade unless board waives it and keeps records of every "
    "order for five years margin notice market broker account limit price report audit claim"
).split()
_LOOKS = ["", "", "", "<b/>", "<i/>", "<sz val='28'/>"]
_LAYOUTS = ["", "", "<jc val='center'/>", "<pStyle val='H1'/>", "list 0", "list 0", "list 1"]


def _words(rng, most=9):
    return " ".join(rng.choices(_WORDS, k=rng.randint(2, most))) + " "


def _piece(rng, plain):
    kind = "text" if plain else rng.choices(["text", "link", "note", "picture", "field", "box"], [12, 1, 1, 1, 1, 1])[0]
    extra = {"link": ["fees", "rules"], "picture": ["red", "blue"]}.get(kind, _LOOKS)
    return [kind, _words(rng), rng.choice(extra)]


def _paragraph(rng, plain=False):
    pieces = [["text", _words(rng).capitalize(), ""], *(_piece(rng, plain) for _ in range(rng.randint(0, 3)))]
    return {"layout": "" if plain else rng.choice(_LAYOUTS), "pieces": [*pieces, ["text", "applies.", ""]]}


def _row(rng, width):
    return [[_paragraph(rng, plain=True)] for _ in range(width)]


def _block(rng):
    if rng.random() < 0.85:
        return _paragraph(rng)
    width = rng.randint(2, 3)
    return {"rows": [_row(rng, width) for _ in range(rng.randint(2, 4))]}


def _edit(rng, blocks, plain=False):
    at = rng.randrange(len(blocks))
    block, move = blocks[at], rng.randrange(10)
    if move == 0:
        blocks.insert(rng.randint(0, len(blocks)), _paragraph(rng, plain) if plain else _block(rng))
    elif move == 1 and len(blocks) > 1:
        del blocks[at]
    elif move == 2:
        blocks.insert(rng.randrange(len(blocks)), blocks.pop(at))
    elif "rows" in block:
        _edit_table(rng, block["rows"])
    elif move == 3 and len(block["pieces"]) > 1:
        blocks.insert(at + 1, {**block, "pieces": [block["pieces"].pop()]})
    elif move == 4 and at and "pieces" in blocks[at - 1]:
        blocks[at - 1]["pieces"] += [["text", " ", ""], *blocks.pop(at)["pieces"]]
    elif move == 5 and not plain:
        block["layout"] = rng.choice(_LAYOUTS)
    elif move == 6:
        block["pieces"].insert(rng.randrange(len(block["pieces"])), _piece(rng, plain))
    elif move == 7:
        piece = rng.choice(block["pieces"])
        piece[2] = {"link": "other", "picture": "green"}.get(piece[0], rng.choice(_LOOKS))
    else:
        piece = rng.choice(block["pieces"])
        words = piece[1].split(" ")
        words[rng.randrange(len(words))] = _words(rng, 3).strip()
        piece[1] = " ".join(words)


def _edit_table(rng, rows):
    move, y, x = rng.randrange(7), rng.randrange(len(rows)), rng.randrange(len(rows[0]))
    if move == 0:
        rows.insert(y + 1, _row(rng, len(rows[0])))
    elif move == 1 and len(rows) > 1:
        del rows[y]
    elif move == 2:
        for row in rows:
            row.insert(x, _row(rng, 1)[0])
    elif move == 3 and len(rows[0]) > 1:
        for row in rows:
            del row[x]
    else:
        _edit(rng, rows[y][x], plain=True)


def _written(blocks, notes, key):
    def piece(kind, words, extra):
        if kind == "note":
            notes.append(f"<footnote id='{len(notes) + key}'>{p(r(words, extra))}</footnote>")
            return call(len(notes) - 1 + key)
        return {
            "text": r(words, extra),
            "link": link(extra, words),
            "picture": picture(extra),
            "field": f"<fldSimple instr='DOCPROPERTY Title'>{r(words)}</fldSimple>",
            "box": box(p(r(words, extra))),
        }[kind]

    for block in blocks:
        if "rows" in block:
            rows = (tr(*(tc("".join(_written(cell, notes, key))) for cell in row)) for row in block["rows"])
            yield tbl(*rows) + p()
        else:
            layout = block["layout"]
            layout = numbered(int(layout[-1]), key) if layout.startswith("list") else layout
            yield p(*(piece(*each) for each in block["pieces"]), props=layout)


def _saved(blocks, footer, key):
    notes = []
    body = "".join(_written(blocks, notes, key))
    return package(body, numbering=numbering(key), footnotes="".join(notes), footer=p(footer))


def drafts(seed):
    """The two files give their lists and notes different ids, as two saves do."""
    rng = random.Random(seed)
    old = [_paragraph(rng), *(_block(rng) for _ in range(rng.randint(1, 7)))]
    new = copy.deepcopy(old)
    for _ in range(rng.randint(1, 5)):
        _edit(rng, new)
    return _saved(old, "Form of 2031", 1), _saved(new, rng.choice(["Form of 2031", "Form of 2032"]), 4)
