"""Vary a setting, or the shop, and see what it does."""

from jssp_core.ui.frame import begin_page
from jssp_core.ui.pages.explore import explore_sidebar, show_exploration, topic_input

begin_page(__file__)
topic = topic_input()
asked = explore_sidebar(topic)
show_exploration(topic.view, topic.picture, asked)
