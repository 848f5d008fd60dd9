"""Run one algorithm on the current shop, and look at its schedule."""

from jssp_core.ui.frame import begin_page
from jssp_core.ui.pages.solve.sidebar import solve_sidebar
from jssp_core.ui.pages.solve.view import show_run

begin_page(__file__)
shop, request, running = solve_sidebar()
show_run(shop, request, running)
