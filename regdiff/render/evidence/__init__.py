"""Passages as cut from the original files, for a person to judge a doubt by. Only a page that shows some imports it."""

from regdiff.render.evidence.clipping import Clipping
from regdiff.render.evidence.gathering import BUDGET, Evidence

__all__ = ["BUDGET", "Clipping", "Evidence"]
