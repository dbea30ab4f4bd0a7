"""The changelog as Markdown."""

from collections.abc import Iterator

from regdiff.model.history import Point
from regdiff.render.blackline.markdown import change_blocks, escape
from regdiff.render.history import phrases
from regdiff.render.history.changelog import Changelog, Step
from regdiff.render.wording import sentence


def log(changelog: Changelog) -> str:
    blocks = [f"# {escape(changelog.title)}"]
    blocks += [f"> **Warning:** {escape(sentence(notice.message))}" for notice in changelog.warnings]
    for step in changelog.steps:
        blocks += entry(step, changelog.full)
    if changelog.noted:
        blocks.append("## Dates and status")
        blocks.append(
            "\n".join(f"- **{escape(phrases.file_name(f))}:** {escape(' '.join(f.notes))}" for f in changelog.noted)
        )
    return "\n\n".join(filter(None, blocks)) + "\n"


def entry(step: Step, full: bool) -> Iterator[str]:
    yield f"## {step.when}: {escape(step.title)}"
    yield "\n".join(f"- **{label}:** {escape(value)}" for label, value in step.details)
    yield from (f"> **Warning:** {escape(sentence(notice.message))}" for notice in step.warnings)
    yield step.headline
    for strand in step.strands:
        yield ("> **Gap:** " if strand.gap else "") + escape(strand.note)
        yield "\n".join(f"- {escape(point.text)}" for point in strand.points)
        if strand.timings:
            yield "**Wait windows**"
            yield "\n".join(f"- {escape(each)}" for each in strand.timings)
    for change in step.changes if full else ():
        yield from change_blocks(change, step.numbers[change.id])
    if step.entry.points:
        yield "### Open points"
        yield "\n".join(line for point in step.entry.points for line in _point(point))


def _point(point: Point) -> Iterator[str]:
    where = phrases.place(point.part, point.address)
    yield f"- `{point.id}` {escape(f'{where}: {sentence(point.reason)} {phrases.standing(point)}')}"
    yield from (f"  {number}. {escape(phrases.reading(each))}" for number, each in enumerate(point.readings, 1))
