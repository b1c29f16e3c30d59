"""Each private part of Streamlit that we use is still there. After a failure, mend the file that the message names."""

import re
from functools import cache
from pathlib import Path

import pytest
import streamlit
from streamlit.components.v1 import custom_component
from streamlit.web.server import server_util

import minproc
from minproc.ui import streamlit_internals

PACKAGE = Path(minproc.__file__).parent
GATHERED = [PACKAGE / "ui" / "assets" / name for name in ("page.css", "streamlit_internals.js")]
SITE = Path(streamlit.__file__).with_name("static")
PRIVATE_NAME = re.compile(r"\bst[A-Z]\w+|\bdata-test-[a-z-]+|\b_streamlit_xsrf|\bnotRunning|\bCONNECTED")
CHANGED = f"Streamlit {streamlit.__version__} has changed: mend minproc/ui/streamlit_internals.py"


@cache
def streamlits_scripts():
    return "".join(file.read_text(encoding="utf-8") for file in SITE.glob("static/js/*.js"))


@pytest.mark.parametrize("file", GATHERED, ids=lambda file: file.name)
def test_every_name_that_we_look_for_is_in_streamlits_scripts(file):
    names = set(PRIVATE_NAME.findall(file.read_text(encoding="utf-8")))
    assert names
    gone = sorted(name for name in names if not re.search(rf"{name}\b", streamlits_scripts()))
    assert not gone, f"Streamlit {streamlit.__version__} no longer has {gone}: mend {file.name}"


def test_no_other_file_uses_such_names():
    files = [file for ending in ("py", "js", "css") for file in PACKAGE.rglob(f"*.{ending}") if file not in GATHERED]
    strays = {file.name: found for file in files if (found := PRIVATE_NAME.findall(file.read_text(encoding="utf-8")))}
    assert not strays, "Streamlit's private names belong in page.css or streamlit_internals.js"


def test_plotly_is_served_under_the_name_that_we_ask_for(monkeypatch):
    declared = []
    monkeypatch.setattr(custom_component.CustomComponent, "__init__", lambda _, **given: declared.append(given))
    streamlit_internals.serve_plotly.__wrapped__()
    [component] = declared
    assert f"component/{component['name']}/plotly.min.js" == streamlit_internals.PLOTLY_URL, CHANGED
    assert (Path(component["path"]) / "plotly.min.js").is_file(), "plotly has moved plotly.min.js"


def test_the_scripts_of_the_first_page_are_found_and_have_a_hash_in_their_names():
    wanted = re.findall(r'"\./([^"]+\.(?:js|css))"', (SITE / "index.html").read_text(encoding="utf-8"))
    assert wanted, CHANGED
    assert set(wanted) <= streamlit_internals.unchanging_files().keys(), CHANGED
    assert all(re.search(r"\.[\w-]{8}\.\w+$", name) for name in wanted), CHANGED


def test_options_come_from_the_environment(monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "course")
    monkeypatch.setenv("STREAMLIT_SERVER_ENABLE_CORS", "true")
    wanted = {"server.baseUrlPath": "course", "server.enableCORS": True}
    assert wanted.items() <= streamlit_internals.config_from_environment().items(), CHANGED


def test_a_page_of_another_origin_is_refused_without_opening_a_socket(monkeypatch):
    opened = []

    def refuse(*arguments, **_):
        opened.append(arguments)
        raise OSError

    for name in ("socket", "getaddrinfo"):
        monkeypatch.setattr(f"socket.{name}", refuse)
    for name in ("get_internal_ip", "get_external_ip"):
        monkeypatch.setattr(streamlit.net_util, name, getattr(streamlit.net_util, name))  # to be put back
    streamlit_internals.forbid_address_lookups()
    assert not server_util.is_url_from_allowed_origins("http://course.test"), CHANGED
    assert not opened, CHANGED
