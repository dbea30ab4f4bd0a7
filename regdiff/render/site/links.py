"""Where each page of a site is. A name holds only a-z, digits and hyphens, whatever a document says."""

import hashlib
import re
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from regdiff.model.cells import ListedTable
from regdiff.model.history import Edition, Entry, Part, Stored

if TYPE_CHECKING:
    from regdiff.history.questions.briefs import Brief, Line

_SLUG = 48  # characters of a name that are there for people; a hash keeps names apart
_HASH = 10
LIVE_MENU = {"search": "Search", "between": "Between days", "add": "Add files", "compare": "Compare files"}


@dataclass(frozen=True, slots=True)
class Links:
    """Paths as seen from a page. `root` leads from that page's folder to the site's; `live` says it is served.

    A `monthly` changelog has a page for each month.
    """

    root: str = ""
    live: bool = False
    monthly: bool = False

    def page(self, name: str) -> str:
        return f"{self.root}{name}.html"

    def file(self, stored: Stored) -> str:
        return self.page(f"filings/{_name(stored.title, stored.id)}")

    def part(self, part: Part) -> str:
        return self.page(f"texts/{_name(f'{part.address} {part.series}', repr(part))}")

    def table(self, part: Part) -> str:
        """A protocol table's own page; `part` gives its text."""
        return self.page(self.table_name(part))

    def table_name(self, part: Part) -> str:
        return f"tables/{_name(part.address, repr(part))}"

    def cells(self, table: ListedTable) -> str:
        return self.page(f"tables/{_name(table.name, table.name)}")

    def edition(self, edition: "Edition | Brief") -> str:
        return self.text_on(edition.part, edition.effective)

    def text_on(self, part: Part, day: date) -> str:
        return f"{self.part(part)}#{day}"

    def blackline(self, entry: "Entry | Line") -> str:
        return self.page(f"changes/{self.step_id(entry)}")

    def step_id(self, entry: "Entry | Line") -> str:
        return _name(str(entry.effective), repr([edition.part for edition in entry.editions]))

    def month(self, day: date) -> str:
        return self.page(f"changelog-{day.isoformat()[:7]}")

    def in_changelog(self, entry: "Entry | Line") -> str:
        return f"{self.month(entry.effective) if self.monthly else self.page('index')}#{self.step_id(entry)}"


def _name(words: str, identity: str) -> str:
    slug = "-".join(re.findall(r"[a-z0-9]+", words.lower()))[:_SLUG].strip("-")
    digest = hashlib.sha256(identity.encode(errors="surrogatepass")).hexdigest()[:_HASH]
    return f"{slug}-{digest}" if slug else digest
