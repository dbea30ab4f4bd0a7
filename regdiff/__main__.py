"""`python -m regdiff`."""

import os
import sys

if __name__ == "__main__":
    # Python puts the working folder first, where a docket may hold a file that is named as a module is.
    if sys.path[0] == os.getcwd():  # noqa: PTH109 (nothing more is imported until it is gone)
        del sys.path[0]

    from regdiff.cli import main

    main()
