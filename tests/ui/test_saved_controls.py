from streamlit.testing.v1 import AppTest

from jssp_core.store.workspace import Workspace, new_token
from jssp_core.ui.state.server import server
from tests.pages import APP, run


def test_a_saved_value_that_its_control_refuses_is_reset_and_the_others_stay():
    token, values = new_token(), {"solve.mltga2.population": "many", "solve.count.generations": [1], "solve.seed": 7}
    Workspace(server().database, token).put("state", "controls", {"values": values})
    app = AppTest.from_file(str(APP), default_timeout=120)
    app.session_state["server.token"] = token
    run(app)
    assert [app.number_input(f"kept.{name}").value for name in values] == [100, 100, 7]
