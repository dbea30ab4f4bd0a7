"""One trial of accuracy: a document is revised, one copy is damaged, and every tool is scored on the two.

`python -m benchmarks.trials SEED [CONDITION...]` lists what regdiff gets wrong.
"""

import sys
from collections import Counter
from dataclasses import dataclass
from random import Random

import regdiff
from benchmarks import rulebooks, samples
from benchmarks.noise import NOISES, damaged
from benchmarks.planting import Answer, Pair, Span
from benchmarks.positions import carrier, places
from benchmarks.scanner import scanned
from benchmarks.scoring import PAGE, STRUCTURAL, placed, score
from benchmarks.tools import PEERS, by_regdiff
from regdiff.api import read_bytes
from regdiff.clean import clean
from regdiff.filing.document import parse_document
from regdiff.model.change import Comparison
from regdiff.part40.forms import PART_40
from regdiff.readers import read_source

CLEAN, TOGETHER, OCR = "none", "all together", "real OCR"
CONDITIONS = (CLEAN, *NOISES, TOGETHER, OCR)
RULEBOOKS = 8
FILINGS = 4
SCANS = 4
SIZE = 20_000


@dataclass(frozen=True)
class Trial:
    condition: str
    number: int
    seed: int

    def run(self) -> tuple[Pair, Comparison]:
        """The texts that the peers get, with their answers as places, and regdiff's result."""
        chance = Random(f"{self.seed} {self.condition} {self.number}")
        if self.number < RULEBOOKS:
            pair = rulebooks.revised(SIZE, chance.getrandbits(32), edited=0.25, sections=2, moves=2)
        else:
            pair = samples.revised_filing(samples.clean_filings()[self.number // 2 % 2], chance.getrandbits(32))
        side = self.number % 2
        texts = [pair.old, pair.new]
        spans = [[answer.old for answer in pair.answers], [answer.new for answer in pair.answers]]
        for name, noise in NOISES.items():
            if self.condition in (name, TOGETHER):
                texts[side], spans[side] = damaged(texts[side], spans[side], noise, chance)
        documents = [read_bytes(text.encode(), "copy.txt") for text in texts]
        answers = placed(Pair(texts[0], texts[1], _answers(pair, spans)))
        if self.condition == OCR:
            source = read_source(scanned(texts[side], chance))
            documents[side] = parse_document(clean(source), "scan.tiff", PART_40)
            read = "\n\n".join(block.text for block in source.blocks)
            carry, texts[side] = carrier(texts[side], read), read
            spans = [[answer.old for answer in answers], [answer.new for answer in answers]]
            spans[side] = [(carry(start), carry(end)) for start, end in spans[side]]
            answers = list(_answers(pair, spans))
        return Pair(texts[0], texts[1], tuple(answers)), regdiff.compare(*documents)


def _answers(pair: Pair, spans: list[list[Span]]) -> tuple[Answer, ...]:
    return tuple(Answer(answer.kind, old, new) for answer, old, new in zip(pair.answers, *spans, strict=True))


def trials(condition: str, seed: int) -> list[Trial]:
    return [Trial(condition, n, seed) for n in range(SCANS if condition == OCR else RULEBOOKS + FILINGS)]


def counted(trial: Trial, peers: list[str]) -> tuple[float, dict[str, Counter[str]]]:
    """The trial's pages, and each tool's counts."""
    pair, result = trial.run()
    shown = {"regdiff": list(by_regdiff(result, pair.old, pair.new).values())}
    shown |= {name: PEERS[name](pair.old, pair.new) for name in peers}
    undamaged = pair.old if trial.number % 2 else pair.new
    return len(undamaged) / PAGE, {name: score(pair.answers, changes).counts() for name, changes in shown.items()}


def _quoted(text: str, span: Span) -> str:
    start, end = (places(text).index(place) for place in span)
    return repr(f"{text[max(start - 25, 0) : start]}[{text[start:end][:80]}]{text[end : end + 25]}")


def main() -> None:
    for condition in sys.argv[2:] or CONDITIONS:
        for trial in trials(condition, int(sys.argv[1])):
            pair, result = trial.run()
            shown = by_regdiff(result, pair.old, pair.new)
            scored = score(pair.answers, list(shown.values()))
            for answer, outcome in scored.outcomes:
                if outcome != ("named" if answer.kind in STRUCTURAL else "found"):
                    texts = _quoted(pair.old, answer.old), _quoted(pair.new, answer.new)
                    print(condition, trial.number, answer.kind, outcome, *texts, sep=" | ")
            for c in (result.change(number) for number, change in shown.items() if change in scored.false):
                words = c.lead, repr(c.old[:80]), repr(c.new[:80])
                print(condition, trial.number, f"false {c.significance} {c.op}", c.reason, c.address, *words, sep=" | ")


if __name__ == "__main__":
    main()
