"""What several formats set aside in the same way: links, comments, entries of contents, and pictures by reference."""

import re
from collections.abc import Callable, Sequence
from urllib.parse import unquote, unquote_to_bytes

from regdiff.model.aside import Aside, set_aside
from regdiff.model.text import CHANGED, Place, Run, Style, cut, plain, tidy

_SCHEME = re.compile(r"^(?:https?://|mailto:|tel:)", re.I)
_PAGE = re.compile(r"(?<=[\s.…])(?:[A-Z]{1,2}-)?(?:\d{1,8}|[ivxlc]{1,7})$")
# What editors, converters and site builders write in comments for their own use.
_TOOL_NOTE = re.compile(
    r"\[(?:if|endif)|field:|(?:start|end)fragment|saved from url|(?:generated|created|converted) (?:by|with|on|at)\b"
    r"|(?:image|formula-not-decoded|page[\s_-]?(?:break|number)?[\s=:\"]*\d*\"?)$",
    re.I,
)
_OPENING = 3  # words by which the target of a link is known; more would change with every edit to it
_LONGEST_SUBJECT = 80  # characters: enough to search for


def brief(words: str) -> str:
    words = " ".join(words.split())
    return words if len(words) <= _LONGEST_SUBJECT else words[:_LONGEST_SUBJECT].rsplit(" ", 1)[0]


def shared_mark(runs: Sequence[Run]) -> Style:
    """The tracked change that all the words carry."""
    marks = {run.style & CHANGED for run in runs if run.text.strip()}
    return marks.pop() if len(marks) == 1 else Style.NONE


def link(target: str, words: str, place: Place, style: Style = Style.NONE, leads_to: str = "") -> list[Aside]:
    """Nothing where the words say the target. An anchor's name changes with each save, so a link within the file is
    known by the words that it `leads_to`, unless its own words say as much."""
    target = unquote(target.strip()).rstrip("/")
    said = unquote(words.strip()).rstrip("/")
    if not target or said in (target, _SCHEME.sub("", target)):
        return []
    opening = " ".join(re.findall(r"[^\W\d_]+", leads_to)[:_OPENING])
    if (
        opening
        and re.search(r"[^\W\d]", words)
        and not re.search(r"\d", words)
        and opening.lower() not in words.lower()
    ):
        target = f"the text “{opening}”"
    if target.startswith(("#", "javascript:")):
        return [set_aside("counter", "link target", target, place)]
    return [set_aside("link", "link target", [Run(target, style & CHANGED, place)], subject=brief(words))]


def comment(text: str, place: Place) -> list[Aside]:
    """A comment in the source of a web page or of Markdown."""
    words = re.sub(r"<[^<>]*>", " ", text).strip()
    if not re.search(r"\w", words) or words.startswith(("[if", "[endif")):
        return []
    return [set_aside("counter" if _TOOL_NOTE.match(words) else "comment", "comment", words, place)]


def contents_entry(runs: Sequence[Run], has_page: Callable[[str], bool]) -> list[Aside]:
    """`has_page` says from an entry's title whether the figure after it is a page, and not a fee or a limit."""
    runs = tidy(tuple(runs))
    text = plain(runs)
    page = _PAGE.search(text)
    title = text[: page.start()].rstrip(" .…") if page else text
    if not page or not title or not has_page(title):
        return [set_aside("contents", "table of contents", runs)] if runs else []
    return [
        set_aside("contents", "table of contents", cut(runs, 0, len(title))),
        set_aside("counter", "page number", cut(runs, page.start())),
    ]


def recurs(title: str, text: str) -> bool:
    """Whether a title, less any number before it, stands again in a file's text, which is given in lower case."""
    return text.count(title.lower().lstrip("0123456789. ")) > 1


def described(description: str, place: Place, style: Style = Style.NONE) -> list[Aside]:
    runs = [Run(description, style & CHANGED, place)]
    return [set_aside("diagram", "picture description", runs)] if description.strip() else []


def image(source: str, description: str, beside: str, place: Place, style: Style = Style.NONE) -> list[Aside]:
    """A picture by its pixels where its address holds them, and otherwise by its address, for nothing is fetched."""
    from regdiff.readers.fingerprints import of_bytes, of_picture

    words = unquote(source.strip())
    if words[:5].lower() == "data:":
        words, fingerprint = "picture", of_picture(_decoded(source))
    else:
        fingerprint = of_bytes(words.encode(errors="replace"))
    runs = [Run(words or "picture", style & CHANGED, place)]
    picture = set_aside("picture", "image", runs, subject=brief(description or beside), fingerprint=fingerprint)
    return [picture, *described(description, place, style)]


def _decoded(address: str) -> bytes:
    import base64

    head, _, body = address.partition(",")
    data = unquote_to_bytes(body.encode(errors="replace"))
    try:
        return base64.b64decode(data + b"==") if head.lower().endswith("base64") else data
    except ValueError:
        return data
