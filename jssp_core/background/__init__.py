"""Work that goes on behind a page. A `Runner` starts, stops, pauses and resumes one piece of `Work` at a time."""

from jssp_core.background.runner import Runner
from jssp_core.background.work import Ending, Interrupted, Progress, Results, Solving, Work

__all__ = ["Ending", "Interrupted", "Progress", "Results", "Runner", "Solving", "Work"]
