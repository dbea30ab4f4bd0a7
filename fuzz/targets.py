"""What is fuzzed: for each target, where its inputs start, the file that each becomes, and what is done with that."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from random import Random
from unittest.mock import patch

from fuzz import checks, files, images, seeds
from fuzz.mutating import mutated_text, mutated_tree
from regdiff.model.errors import RegdiffError
from regdiff.readers import ocr

_TESSERACT = 16  # one input in so many is read by it, and the rest by the stand-in


@dataclass(frozen=True)
class Target:
    """`source` names the code whose strings go into inputs. A `paired` check also gets a mutation, as the old file."""

    start: Callable[[], Iterable[str | bytes]]
    file: Callable[[bytes], bytes]
    check: Callable[..., None]
    source: str
    mutate: Callable[[bytes, Random, Sequence[str]], bytes] | None = mutated_text
    paired: bool = True

    @cached_property
    def words(self) -> list[str]:
        return seeds.words(self.source)

    def exercise(self, data: bytes) -> None:
        """Raises only for a fault in regdiff. The same bytes always do the same."""
        chance = Random(zlib.crc32(data))
        engine = ocr.find_engine if chance.randrange(_TESSERACT) == 0 else lambda: images.guessing
        inputs = [self.mutate(data, chance, self.words), data] if self.paired and self.mutate else [data]
        with suppress(RegdiffError), patch.object(ocr, "find_engine", engine):
            self.check(*map(self.file, inputs))


_OFFICE = "readers/docx/* readers/sheets/* readers/equations readers/drawings"
TARGETS = {
    "text": Target(seeds.text, bytes, checks.audit, "part40/* readers/text/*"),
    "markup": Target(seeds.markup, bytes, checks.compare, "readers/text/*"),
    "letter": Target(seeds.letters, bytes, checks.audit, "filing/**/*"),
    "apply": Target(seeds.amendments, bytes, checks.apply, "amend/* clean/omissions"),
    "html": Target(seeds.html, b"<html>".__add__, checks.compare, "readers/html/* readers/equations"),
    "xml": Target(seeds.xml, files.xml, checks.compare, "readers/xml/* readers/equations", mutated_tree),
    "docx": Target(seeds.docx, files.docx, checks.compare, "readers/docx/*"),
    "sheet": Target(seeds.sheet, files.sheet, checks.read, "readers/sheets/*", paired=False),
    "office": Target(seeds.office, files.package, checks.compare, _OFFICE, mutated_tree),
    "redline": Target(seeds.word_files, files.package, checks.redline, "render/blackline/redline/*", mutated_tree),
    "pdf": Target(seeds.pdf, files.pdf, checks.read, "readers/paged/*", paired=False),
    "objects": Target(seeds.pdf_objects, files.pdf_with_objects, checks.read, "readers/pdf/**/*", paired=False),
    "original": Target(seeds.pdf_objects, files.pdf_with_objects, checks.on_original, "readers/pdf/**/*"),
    "image": Target(images.containers, images.with_checksums, checks.decode_image, "readers/ocr/frames", None),
    "scan": Target(lambda: images.SCRIPTS, images.drawn, checks.read, "../fuzz/images", paired=False),
    "plain": Target(seeds.plain, bytes, checks.decode_plain, "model/*", paired=False),
}
