"""python -m fuzz TARGET FOLDER [libFuzzer's options]
python -m fuzz TARGET FILE

FOLDER keeps the corpus, and an input for each place that raised. The run goes on after one, and stops at a hang.
FILE is such an input, to run again.
"""

import sys
import traceback
from pathlib import Path
from random import Random

import atheris

# Instrumenting is slow, so only the code that a target is for guides it.
_GUIDES = {
    "text": "readers.text clean outline diff part40 tables",
    "markup": "readers.text",
    "letter": "filing part40",
    "apply": "amend",
    "html": "readers.html readers.equations diff.formatting",
    "xml": "readers.xml readers.equations",
    "docx": "readers.docx diff.formatting",
    "sheet": "readers.sheets",
    "office": "readers.docx readers.sheets readers.equations readers.drawings readers.embedded",
    "redline": "render.blackline.redline",
    "pdf": "readers.pdf readers.paged",
    "objects": "readers.pdf",
    "original": "places render.original render.evidence",
    "image": "readers.ocr readers.fingerprints",
    "scan": "readers.ocr",
    "plain": "processes.plain",
}
_SECONDS = 20  # for one input of a few kilobytes, instrumented: only a hang takes as long
_LONGEST = 40_000  # bytes
_ROOT = Path(__file__).resolve().parent.parent


def _instrument(guides: list[str]) -> None:
    paths = (path.relative_to(_ROOT).with_suffix("") for path in sorted(_ROOT.glob("regdiff/**/*.py")))
    modules = [".".join(path.parts).removesuffix(".__init__") for path in paths]
    chosen = [name for name in modules if name.removeprefix("regdiff.").startswith(tuple(guides))]
    others = [name for name in modules if not any(f"{each}.".startswith(f"{name}.") for each in chosen)]
    with atheris.instrument_imports(include=["regdiff"], exclude=others):
        for name in chosen:
            __import__(name)


def main(name: str, folder: str, *options: str) -> None:
    if not Path(folder).is_file():
        _instrument(_GUIDES[name].split())
    from fuzz.targets import TARGETS

    target, out = TARGETS[name], Path(folder, name)
    if Path(folder).is_file():
        target.exercise(Path(folder).read_bytes())
        return
    corpus, dictionary = out / "corpus", out / "words"
    corpus.mkdir(parents=True, exist_ok=True)
    for n, seed in enumerate(target.start()):
        (corpus / f"seed-{n}").write_bytes(seed.encode("utf-8", "replace") if isinstance(seed, str) else seed)
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in target.words if word)
    dictionary.write_text("".join(f'"{word}"\n' for word in escaped))

    def mutate(data: bytes, longest: int, seed: int) -> bytes:
        chance = Random(seed)
        if target.mutate and chance.random() < 0.85:
            return target.mutate(data, chance, target.words)[:longest]
        return bytes(atheris.Mutate(data, longest))

    def run(data: bytes) -> None:
        try:
            target.exercise(data)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            frame = [each for each in frames if Path(each.filename).is_relative_to(_ROOT)][-1]
            found = out / f"{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
            if not found.exists():
                found.write_bytes(data)
                traceback.print_exc()

    usual = [f"-dict={dictionary}", f"-artifact_prefix={out}/", f"-timeout={_SECONDS}", f"-max_len={_LONGEST}"]
    atheris.Setup([sys.argv[0], str(corpus), *usual, "-print_final_stats=1", *options], run, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
