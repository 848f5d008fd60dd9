"""Whom the server answers, and whom it asks."""

import re
import select
import socket
import sys
from pathlib import Path

import pytest

import jssp_core
from tests.dashboard import Server
from tests.released.cases import command

HANDSHAKE = (
    "GET /_stcore/stream HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{origin}\r\nUpgrade: websocket\r\n"
    "Connection: Upgrade\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n\r\n"
)


def accepts(server, host, origin):
    with socket.create_connection(("127.0.0.1", server.port), 30) as connection:
        connection.sendall(HANDSHAKE.format(host=f"{host}:{server.port}", origin=f"{origin}:{server.port}").encode())
        return b" 101 " in connection.recv(100)


def test_by_default_it_serves_only_this_computer_and_asks_nobody(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        address = f"http://127.0.0.1:{proxy.getsockname()[1]}"
        with Server(tmp_path, env={"http_proxy": address, "https_proxy": address, "no_proxy": ""}) as server:
            assert accepts(server, "localhost", "localhost")
            assert not accepts(server, "rebound.invalid", "rebound.invalid")
            assert not accepts(server, "localhost", "elsewhere.invalid")
            if sys.platform == "linux":  # Where all of 127.0.0.0/8 is this computer.
                with pytest.raises(ConnectionRefusedError):
                    socket.create_connection(("127.0.0.2", server.port), 30)
        assert select.select([proxy], [], [], 0)[0] == []


def test_a_class_reaches_it_under_any_name_but_not_from_a_foreign_page(tmp_path):
    with Server(tmp_path, "--host", "0.0.0.0") as server:
        assert accepts(server, "lecturer.invalid", "lecturer.invalid")
        assert not accepts(server, "lecturer.invalid", "elsewhere.invalid")


def test_an_allowed_name_is_accepted_as_host_and_as_origin_and_no_other_is(tmp_path):
    with Server(tmp_path, "--allow-host", "Lab.invalid", "--allow-host", "second.invalid") as server:
        for name in ("lab.invalid", "second.invalid", "localhost"):
            assert accepts(server, name, name)
            assert accepts(server, "127.0.0.1", name)
        assert not accepts(server, "other.invalid", "other.invalid")
        assert not accepts(server, "other.invalid", "lab.invalid")
        assert not accepts(server, "lab.invalid", "other.invalid")


@pytest.mark.parametrize("option", ["--allow-host=https://lab.invalid/", "--allow-host=*", "--threads=0"])
def test_a_wrong_option_is_refused_before_the_server_starts(option):
    assert option.partition("=")[2] in command("app", option, status=2).stderr


def test_it_starts_without_the_one_private_module_of_streamlit_that_it_uses(monkeypatch):
    import streamlit

    started = []
    monkeypatch.delattr(streamlit, "net_util", raising=False)
    monkeypatch.setitem(sys.modules, "streamlit.net_util", None)
    monkeypatch.setattr("runpy.run_module", lambda name, **_: started.append(name))
    monkeypatch.setattr("jssp_core.background.precompiling.start_compiling", lambda: started.append("compiling"))
    monkeypatch.setattr(sys, "argv", [])
    command("app", "--no-browser")
    assert started == ["compiling", "streamlit"]
    source = "".join(path.read_text("utf-8") for path in Path(jssp_core.__file__).parent.rglob("*.py"))
    assert re.findall(r"(?:from|import) streamlit(?:\.| import )(\w+)", source).count("net_util") == 1
    assert not re.findall(r"streamlit(?:\.| import )(?:runtime|web)\b", source)
