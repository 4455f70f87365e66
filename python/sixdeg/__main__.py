"""The `sixdeg` command, as `python -m sixdeg` or as a file for `spark-submit`."""

import os
import sys

if __name__ == "__main__":
    # Run as a file, its folder is on the path, where our `_json` would hide the standard one.
    here = os.path.dirname(os.path.realpath(__file__))
    sys.path[:] = [folder for folder in sys.path if os.path.realpath(folder) != here]

    from sixdeg.cli._start import main

    main()
