"""python -m fuzz TARGET FOLDER [libFuzzer's options]

FOLDER keeps the corpus, and an input for each place that raised. The run goes on after one, and stops at a hang.
"""

import importlib
import pkgutil
import sys
import traceback
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["regdiff"]):
    import regdiff

    for _module in pkgutil.walk_packages(regdiff.__path__, "regdiff."):
        if _module.name.split(".")[1] in ("api", "readers", "part40") and ".ocr" not in _module.name:
            importlib.import_module(_module.name)

    from fuzz.seeds import seeds, words
    from fuzz.targets import exercise

_SECONDS = 20  # for one input of a few kilobytes, instrumented: only a hang takes as long


def main(target: str, folder: str, *options: str) -> None:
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
