"""What a visitor sees while their run is compiling, waiting or going."""

from concurrent.futures import wait

import streamlit as st

from jssp_core.model.wording import counted
from jssp_core.solvers.pool import Ticket
from jssp_core.solvers.run import share_done
from jssp_core.ui.state.server import visitor

COMPILING = "Compiling the solver for this computer. That usually takes under half a minute, and happens only once."
_LINGER_SECONDS = 4


def others_busy() -> int:
    return visitor().pool.others_busy(visitor().workspace.id)


def crowded() -> bool:
    """With a class at work, the cores go to solving and not to redrawing everybody's charts."""
    return others_busy() > visitor().pool.cores


def tick_seconds() -> float:
    """How often a live view should look again."""
    return 1.0 if crowded() else 0.4


def linger(ticket: Ticket) -> None:
    """Ends a live view's tick. In a crowd it waits for the run, as thirty views ticking would starve the solvers."""
    if crowded():
        wait([ticket], _LINGER_SECONDS)


def show_progress(ticket: Ticket, doing: str) -> None:
    """`doing` is Markdown, such as "Planning"."""
    latest, others = ticket.latest, others_busy()
    sharing = f" Taking turns with {counted(others, 'other visitor')}." if others else ""
    if ticket.phase == "compiling":
        st.progress(0.0, COMPILING)
    elif ticket.phase == "waiting" or latest is None:
        st.progress(0.0, f"Waiting for a turn.{sharing}" if ticket.phase == "waiting" else f"{doing}…{sharing}")
    else:
        generation = f"generation {latest.generations:,}, " if latest.request.settings.counts_generations else ""
        st.progress(share_done(latest), f"{doing}: {generation}{latest.seconds:.1f} s.{sharing}")
