"""What is saved for this visitor: share it with a class, take it away, or delete it."""

from jssp_core.ui.frame import begin_page
from jssp_core.ui.pages.workspace import show_contents, show_deletion, show_link, show_transfer

begin_page(__file__)
show_contents()
show_link()
show_transfer()
show_deletion()
