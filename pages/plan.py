"""For a shop manager: which orders will be late, why, and what would help."""

from jssp_core.ui.frame import begin_page
from jssp_core.ui.pages.plan.sidebar import plan_sidebar
from jssp_core.ui.pages.plan.view import show_plans

begin_page(__file__)
controller, choices = plan_sidebar()
show_plans(controller, choices)
