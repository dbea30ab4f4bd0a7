"""An archive as a static site. `kinds` has its pages; a page is made again only if its inputs have changed."""

import hashlib
from collections.abc import Callable, Iterator

from regdiff.history.store.memos import stamp_of
from regdiff.model.job import QUIET, Progress
from regdiff.render.history.stamp import writer_stamp
from regdiff.render.site.contents import Site
from regdiff.render.site.kinds import Page, pages_of

__all__ = ["Site", "each_page", "page_makers"]


def page_makers(site: Site) -> Iterator[tuple[str, Callable[[], str]]]:
    """Each page's path within the site, and what makes that page when it is called."""
    return ((page.path, lambda page=page: _made(site, page)) for page in pages_of(site))


def _made(site: Site, page: Page) -> str:
    with site.survey.working():
        return page.make()


def each_page(
    site: Site, progress: Progress = QUIET.progress, stands: Callable[[str, str], bool] = lambda *_: False
) -> Iterator[tuple[str, str]]:
    """Each page, one at a time, with its path within the site.

    Where an earlier run made a page from the same inputs, `stands` is given its path and its SHA-256. If it answers
    that the page is in its place, that page is not made.
    """
    memos, common = site.survey.memos, stamp_of(writer_stamp(), site.steady_menu, site.links)
    site.steps.cards(site.steps.every)
    pages = sorted(pages_of(site), key=lambda page: page.rank)
    for done, page in enumerate(pages, 1):
        inputs = page.inputs()
        name, stamp = f"page {page.path}", stamp_of(common, inputs)
        known = None if inputs is None else memos.get(name, stamp)
        if known and stands(page.path, known[0]):
            site.finding_counts |= known[1]
        else:
            text = _made(site, page)
            if inputs is not None:
                counts = {id_: site.finding_counts[id_] for id_ in page.counts if id_ in site.finding_counts}
                memos.put(name, stamp, (hashlib.sha256(text.encode()).hexdigest(), counts))
            yield page.path, text
        progress("Writing pages", done, len(pages))
    memos.flush()
