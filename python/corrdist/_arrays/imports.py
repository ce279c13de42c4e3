"""The lock under which SciPy is imported, on first use.

Its parts import each other, so Python can find a deadlock if two threads begin with different ones.
"""

import os
import threading

IMPORTING = threading.RLock()

if hasattr(os, "register_at_fork"):
    # A child must not inherit it from a thread that it does not have.
    os.register_at_fork(
        before=IMPORTING.acquire,
        after_in_parent=IMPORTING.release,
        after_in_child=IMPORTING.release,
    )
