"""Waiting in tests, always with a deadline."""

import os
import time

PATIENCE = int(os.environ.get("JSSP_TEST_PATIENCE", 120))  # Seconds. A first run may have to compile.


def until(condition, interval=0.005):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never got there"
        time.sleep(interval)
    return value
