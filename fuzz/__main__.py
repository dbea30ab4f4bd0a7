"""python -m fuzz TARGET FOLDER [libFuzzer's options]

FOLDER keeps the corpus, and an input for each place that raised. The run goes on after one, and stops at a hang.
"""

import importlib
import sys
import traceback
from pathlib import Path

import atheris

_READERS = {"html": "readers.html", "docx": "readers.docx", "sheet": "readers.sheets.xlsx", "pdf": "readers.pdf"}
_SECONDS = 20  # for one input of a few kilobytes, instrumented: only a hang takes as long


def main(target: str, folder: str, *options: str) -> None:
    # Instrumenting is slow, so the stages after reading guide only the text fuzzer.
    later = (
        "cli",
        "history",
        "render",
        *(("clean", "diff", "filing", "outline", "part40", "tables") if target in _READERS else ()),
    )
    with atheris.instrument_imports(include=["regdiff"], exclude=[f"regdiff.{name}" for name in later]):
        importlib.import_module(f"regdiff.{_READERS.get(target, 'part40.audit')}")
        from fuzz.seeds import seeds, words
        from fuzz.targets import exercise

    out = Path(folder, target)
    corpus, dictionary = out / "corpus", out / "words"
    corpus.mkdir(parents=True, exist_ok=True)
    for n, seed in enumerate(seeds(target)):
        (corpus / f"seed-{n}").write_bytes(seed.encode("utf-8", "replace"))
    dictionary.write_text("".join(f'"{word}"\n' for word in words(target)))

    def run(data: bytes) -> None:
        try:
            exercise(target, data)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            found = out / f"{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
            if not found.exists():
                found.write_bytes(data)
                traceback.print_exc()

    usual = [f"-dict={dictionary}", f"-artifact_prefix={out}/", f"-timeout={_SECONDS}", "-print_final_stats=1"]
    atheris.Setup([sys.argv[0], str(corpus), *usual, *options], run)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
