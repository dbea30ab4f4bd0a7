"""Preformatted text, whose paragraphs and tables are made of line ends and spaces as in a text file."""

from dataclasses import replace
from html import escape

from regdiff.model.blocks import Block, Repair, map_runs
from regdiff.model.colour import COLOURS
from regdiff.model.text import COLOURED, Place, Run, Runs
from regdiff.readers.arrange import BREAK
from regdiff.readers.text import read_text
from regdiff.readers.text.markup import TAG_STYLES

_TAGS = {style: tag for tag, style in TAG_STYLES.items()}


def read_preformatted(runs: list[Run], repairs: list[Repair]) -> list[Block]:
    pieces: list[str] = []
    for run in runs:
        tags = [tag for style, tag in _TAGS.items() if run.style & style]
        text = escape(run.text.replace(BREAK, "\n"), quote=False)
        for name, colour in COLOURS.items() if run.style & COLOURED else ():
            text = f"<font color={name}>{text}</font>" if run.style & colour else text
        pieces += (*(f"<{tag}>" for tag in tags), text, *(f"</{tag}>" for tag in reversed(tags)))
    source = read_text("".join(pieces))
    offset = (runs[0].place.line or 1) - 1

    def moved(runs: Runs) -> Runs:
        return tuple(Run(run.text, run.style, Place(line=(run.place.line or 1) + offset)) for run in runs)

    repairs += (replace(repair, place=runs[0].place) for repair in source.repairs)
    return [map_runs(block, moved) for block in source.blocks]
