"""Loads matplotlib, even if MPLBACKEND names a backend that is not installed, as it may under Jupyter.

No window is ever opened here, so none is needed. Import this before matplotlib.
"""

import os
import sys
from contextlib import suppress

_named = os.environ.pop("MPLBACKEND", None)
_is_first = "matplotlib" not in sys.modules
try:
    import matplotlib as mpl
finally:
    if _named:
        os.environ["MPLBACKEND"] = _named
if _named and _is_first:  # the host program may still want it
    with suppress(ValueError):
        mpl.rcParams["backend"] = _named
