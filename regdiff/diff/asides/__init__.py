"""What two files hold beside their texts: paired, classed, and written into a comparison."""

from regdiff.diff.asides.classing import differences
from regdiff.diff.asides.pairing import Difference
from regdiff.diff.asides.sides import Beside
from regdiff.diff.asides.writing import with_asides

__all__ = ["Beside", "Difference", "differences", "with_asides"]
