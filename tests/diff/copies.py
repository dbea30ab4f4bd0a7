from dataclasses import replace

import regdiff
from tests.samples import parsed


def extracted(*texts):
    """The comparison of copies that show damage somewhere else."""
    return regdiff.compare(*(replace(parsed(text), lossy=True) for text in texts))
