"""The text of a text file, line by line, with no guess at its layout."""

import html
import re

from regdiff.model.text import Place, Run, Runs

# The names and attributes of tags are markup, but for what they show or lead to.
_TAG = re.compile(r"</?[A-Za-z][A-Za-z0-9]*(?:\s[^<>]*)?/?>")
# A link that leads where its words say has those words once.
_OWN_TARGET = re.compile(r"\[([^\[\]\s]{1,500})\]\((?:mailto:|https?://)?\1/?\)")


def inventory_of(text: str) -> Runs:
    text = _OWN_TARGET.sub(r"\1", text) if "](" in text else text
    if "<" in text:
        text = _TAG.sub(lambda tag: " " + "\n" * tag[0].count("\n"), text)
    lines = enumerate((html.unescape(text) if "&" in text else text).split("\n"), 1)
    return tuple(Run(line, place=Place(line=number)) for number, line in lines if line)
