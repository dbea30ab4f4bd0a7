"""Random rulebooks, and random amendments of them."""

import copy
import string

SUBJECTS = "member broker customer committee clearer trader officer panel vendor auditor".split()
VERBS = "report record settle cancel review publish retain submit price allocate".split()
OBJECTS = "order trade position account quote margin invoice warrant delivery notice".split()
MANNERS = ["within {} days", "before {} lots are open", "for a fee of ${}", "unless {} members object"]
PRODUCTS = "Flax Sisal Jute Hemp Ramie Kapok Coir Abaca Kenaf Raffia Nettle Linen Mohair Alpaca".split()


def sentence(rng):
    manner = rng.choice(MANNERS).format(rng.randint(2, 99))
    return f"Each {rng.choice(SUBJECTS)} must {rng.choice(VERBS)} every {rng.choice(OBJECTS)} {manner}."


def paragraph(rng):
    return " ".join(sentence(rng) for _ in range(rng.randint(1, 3)))


def row(rng, name):
    return [name, f"{rng.randint(1, 9)},{rng.randint(1, 9)}00", f"${rng.randint(1, 9)}.{rng.randint(10, 99)}"]


def rule(rng):
    kind = rng.choice(["items", "items", "prose", "table"])
    return {
        "title": f"{rng.choice(OBJECTS).title()} {rng.choice(['Duties', 'Limits', 'Records', 'Fees', 'Reviews'])}",
        "prose": [paragraph(rng) for _ in range(rng.randint(2, 4) if kind == "prose" else 1)],
        "items": [paragraph(rng) for _ in range(rng.randint(2, 6) * (kind == "items"))],
        "rows": [row(rng, name) for name in rng.sample(PRODUCTS, rng.randint(3, 7) * (kind == "table"))],
    }


def rulebook(rng):
    return {(chapter, n): rule(rng) for chapter in (1, 2, 3) for n in range(1, rng.randint(3, 5))}


def amended(rng, book, places):
    """The book with one edit in each of the rules named."""
    book = copy.deepcopy(book)
    for place in places:
        own = book[place]
        edit = rng.choice(["reword", "reword", "insert", "delete", "rule", "title"])
        kind = next(kind for kind in ("rows", "items", "prose") if own[kind])
        lines = own[kind]
        at = rng.randrange(len(lines))
        if edit == "title":
            own["title"] += " and Exceptions"
        elif edit == "rule" and (place[0], place[1] + 1) not in book:
            book[place[0], place[1] + 1] = rule(rng)
        elif edit == "insert":
            name = next(name for name in PRODUCTS if all(each[0] != name for each in own["rows"]))
            lines.insert(at + rng.randint(0, 1), row(rng, name) if kind == "rows" else paragraph(rng))
        elif edit == "delete" and len(lines) > 2:
            del lines[at]
        elif kind == "rows":
            lines[at][2] = f"$1{lines[at][2][1:]}"
        else:
            words = lines[at].split()
            start = rng.randrange(1, len(words) - 1)
            words[start : start + rng.randint(0, 1)] = rng.choice([["promptly"], ["in", "writing"], ["also"]])
            lines[at] = " ".join(words)
    return book


def as_text(book):
    blocks = ["Tern Exchange Rulebook"]
    for (chapter, n), own in sorted(book.items()):
        blocks += [f"CHAPTER {chapter} {OBJECTS[chapter].upper()}S"] * (n == 1)
        blocks += [f"Rule {chapter}.{n} {own['title']}", *own["prose"]]
        blocks += [f"({letter}) {text}" for letter, text in zip(string.ascii_lowercase, own["items"], strict=False)]
        if own["rows"]:
            rows = [["Product", "Limit", "Fee"], ["---"] * 3, *own["rows"]]
            blocks.append("\n".join(f"| {' | '.join(cells)} |" for cells in rows))
    return "\n\n".join(blocks) + "\n"
