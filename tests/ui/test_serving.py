import socket
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from minproc.cli import main
from minproc.ui import network, server
from minproc.ui.views.share import offer

INTERFACES = {
    "lo": ["127.0.0.1", "::1"],
    "docker0": ["172.17.0.1"],
    "wlan0": ["fe80::1%wlan0", "2001:db8::7", "192.0.2.7"],
    "unplugged": ["198.51.100.9"],
    "eth1": ["169.254.3.4"],
}


@pytest.fixture
def interfaces(monkeypatch):
    """A made-up machine, on which no socket can be opened."""
    machine = dict(INTERFACES)

    def entry(address):
        return SimpleNamespace(address=address, family=socket.AF_INET6 if ":" in address else socket.AF_INET)

    monkeypatch.setattr("psutil.net_if_addrs", lambda: {name: list(map(entry, its)) for name, its in machine.items()})
    monkeypatch.setattr(
        "psutil.net_if_stats", lambda: {name: SimpleNamespace(isup=name != "unplugged") for name in machine}
    )
    monkeypatch.setattr("socket.socket", None)
    return machine


@pytest.mark.parametrize(
    ("host", "addresses"),
    [
        ("0.0.0.0", ["192.0.2.7", "172.17.0.1"]),
        ("::", ["192.0.2.7", "[2001:db8::7]", "172.17.0.1"]),
        ("192.0.2.7", ["192.0.2.7"]),
        ("lecturer.test", ["lecturer.test"]),
        ("127.0.0.1", []),
        ("::1", []),
        ("localhost", []),
    ],
)
def test_addresses_for_others(interfaces, host, addresses):
    assert network.addresses_for_others(host) == addresses


def test_the_terminal_says_who_can_open_it(interfaces):
    assert "no login, at\n  http://192.0.2.7:8501/\n  http://172.17.0.1:8501/\n" in server.welcome("0.0.0.0")
    assert "Only this machine" in server.welcome("127.0.0.1")
    interfaces.clear()
    assert "on no network" in server.welcome("0.0.0.0")


def test_share_gives_a_link_that_others_can_open_or_says_why_not(interfaces):
    view = "/search?step=3&sample=clinic-day"

    def offered(origin, host):
        return [(link["url"], bool(link["qr"])) for link in offer(origin + view, host)["links"]]

    assert offered("http://localhost:8501", "0.0.0.0")[0] == (f"http://192.0.2.7:8501{view}", True)
    assert offered("https://course.test/minproc", "127.0.0.1") == [(f"https://course.test/minproc{view}", True)]
    assert offered("http://localhost:8501", "127.0.0.1") == [(f"http://localhost:8501{view}", False)]
    assert "Only this machine" in offer("http://[::1]:8501", "127.0.0.1")["note"]


@pytest.mark.parametrize(("length", "has_code"), [(2953, True), (2954, False)])
def test_a_link_too_long_for_a_qr_code_is_still_offered(length, has_code):
    offered = offer("http://course.test/?data=".ljust(length, "x"), "0.0.0.0")
    assert bool(offered["links"][0]["qr"]) == has_code
    assert ("too long" not in offered["note"]) == has_code


def test_a_port_in_use_suggests_a_free_one(monkeypatch):
    monkeypatch.setattr("os.execv", None)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = CliRunner().invoke(main, ["--port", str(port)])
        assert result.exit_code == 1
        assert f"Port {port} is in use. Try --port " in result.output
        socket.create_server(("127.0.0.1", int(result.output.split("--port ")[1].split(",")[0]))).close()
