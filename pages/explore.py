"""Vary a setting, or the shop, and see what it does."""

from jssp_core.ui.frame import begin_page
from jssp_core.ui.pages.explore.sidebar import explore_sidebar, topic_input
from jssp_core.ui.pages.explore.view import show_exploration

begin_page(__file__)
topic = topic_input()
asked = explore_sidebar(topic)
show_exploration(topic.view, topic.picture, asked)
