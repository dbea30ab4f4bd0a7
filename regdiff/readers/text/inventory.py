"""The text of a text file, line by line, with no guess at its layout."""

import re

from regdiff.model.text import Place, Run, Runs
from regdiff.readers.decode import unescaped

# The names and attributes of tags are markup.
_TAG = re.compile(r"</?[A-Za-z][A-Za-z0-9]*(?:\s[^<>]*)?/?>")
_TARGET = re.compile(r"\]\([^()\s]{1,2500}\)")  # of a link: markup too, as in a web page or a Word file
_BULLET = re.compile(r"^[ \t\f]*o(?=[\s\u200b])", re.M)  # the letter is no word there


def inventory_of(text: str) -> Runs:
    text = _TARGET.sub("]", text) if "](" in text else text
    text = _BULLET.sub("", text)
    if "<" in text:
        text = _TAG.sub(lambda tag: " " + "\n" * tag[0].count("\n"), text)
    lines = enumerate((unescaped(text) if "&" in text else text).split("\n"), 1)
    return tuple(Run(line, place=Place(line=number)) for number, line in lines if line)
