"""Pages through Streamlit's AppTest, which runs their scripts without a browser."""

from pathlib import Path

from streamlit.testing.v1 import AppTest

from tests.waiting import PATIENCE, until

APP = Path(__file__).parent.parent / "app.py"


def open_page(name="solve"):
    app = AppTest.from_file(str(APP), default_timeout=PATIENCE)
    if name != "solve":
        app.switch_page(f"pages/{name}.py")
    return run(app)


def run(app):
    app.run()
    assert not app.exception, app.exception[0].stack_trace
    return app


def run_until(app, condition):
    """AppTest has no timers, so a live view is looked at again by hand."""
    until(lambda: condition(run(app)), interval=0.1)
    return app


def labelled(elements, label):
    return next(element for element in elements if element.label == label)


def press(app, label):
    labelled(app.button, label).click()
    return run(app)


def text_of(app):
    kinds = (app.markdown, app.caption, app.error, app.warning, app.info, app.success)
    return "\n".join(element.value for kind in kinds for element in kind).replace("\\", "").replace("\u2060", "")
