"""Eight lessons on the algorithm, each at its own address: /learn?lesson=decoding."""

from jssp_core.ui.frame import begin_page
from jssp_core.ui.pages.learn.course import lesson_picker, show_lesson, show_shop_notes

begin_page(__file__)
lesson = lesson_picker()
shop = lesson.choose_shop()
show_lesson(lesson, shop)
show_shop_notes(shop)
