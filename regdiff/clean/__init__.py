"""Named repairs of extraction damage, each recorded, and the key that text is compared by."""

from dataclasses import replace

from regdiff.clean.breaks import join_broken_paragraphs, join_cut_tables, join_wrapped_lines, part_trailing_headings
from regdiff.clean.characters import mend_characters
from regdiff.clean.contents import set_contents_aside
from regdiff.clean.damage import shows_damage
from regdiff.clean.footnotes import put_notes, raise_note_numbers, take_notes
from regdiff.clean.furniture import set_furniture_aside
from regdiff.clean.numerals import mend_numerals
from regdiff.clean.omissions import mark_omissions
from regdiff.model.blocks import Source


def clean(source: Source) -> Source:
    """The source with its damage mended. Whatever is removed or rewritten is in `repairs`."""
    repairs = list(source.repairs)
    blocks = list(set_contents_aside(mend_characters(source.blocks, repairs), repairs))
    blocks = mark_omissions(join_wrapped_lines(blocks, repairs), repairs)
    blocks, notes = take_notes(raise_note_numbers(blocks) if source.format == "text" else blocks)
    lossy = source.lossy
    if source.format == "text":  # other readers know their pages, and need not guess
        blocks = set_furniture_aside(blocks, repairs)
        lossy = shows_damage(blocks)
    if source.format not in ("docx", "xml"):  # these know where their paragraphs end
        blocks = join_broken_paragraphs(blocks, repairs, anywhere=source.format == "text")
    if source.format == "text":
        blocks = part_trailing_headings(blocks, repairs)
    elif source.lossy:  # a scan
        blocks = mend_numerals(blocks, repairs)
    blocks = put_notes(join_cut_tables(blocks, repairs), notes, repairs)
    return replace(source, blocks=tuple(blocks), lossy=lossy, repairs=tuple(repairs))
