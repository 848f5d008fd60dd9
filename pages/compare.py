"""Run several algorithms on common seeds, and see whether their differences are real."""

from jssp_core.ui.frame import begin_page
from jssp_core.ui.pages.compare import compare_sidebar, show_comparison

begin_page(__file__)
asked = compare_sidebar()
show_comparison(asked)
