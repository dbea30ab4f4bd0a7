"""The formats of a comparison that is marked on the files' own pages."""

from typing import TYPE_CHECKING

from regdiff.render.formats import Format

if TYPE_CHECKING:
    from regdiff.model.change import Comparison

ORIGINAL_FORMATS: dict[str, Format["Comparison"]] = {}
