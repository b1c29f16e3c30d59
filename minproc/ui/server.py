"""The process that `minproc` becomes: `python -m minproc.ui.server APP HOST PORT BROWSER`.

It serves what `streamlit run app.py` does, with compressed scripts, and says where a class can reach it.
"""

import os
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from minproc.ui import network, streamlit_internals
from minproc.ui.compression import CompressedFiles


def preloading_plotly(app: ASGIApp) -> ASGIApp:
    """Has the browser fetch plotly.js while Streamlit starts up and the line would idle. It runs only for a chart."""
    link = f"<{streamlit_internals.PLOTLY_URL}>; rel=preload; as=script; fetchpriority=low"

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_link(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if headers.get("content-type", "").startswith("text/html") and "/media/" not in scope["path"]:
                    headers.append("Link", link)
            await send(message)

        await app(scope, receive, send_with_link if scope["type"] == "http" else send)

    return answer


def welcome(host: str) -> str:
    lines = [f"minproc is at {_url(network.own_address(host))}"]
    if others := network.addresses_for_others(host):
        lines += ["Others on your network can open it, with no login, at", *(f"  {_url(each)}" for each in others)]
        lines.append("Export, in the dashboard, shows the link as a QR code.")
    elif host in ("0.0.0.0", "::"):
        lines.append("This machine is on no network, so nobody else can open it yet.")
    else:
        lines.append("Only this machine can open it. To let a class in, add --host 0.0.0.0")
    return "\n".join([*lines, "Ctrl+C stops it."])


def _url(address: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    return f"{scheme}://{address}:{st.get_option('server.port')}/{st.get_option('server.baseUrlPath').strip('/')}"


def _has_screen() -> bool:
    """Without one, `webbrowser` would start a text browser in the terminal."""
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def serve(script: str, host: str, port: int | None, open_browser: bool) -> None:
    @asynccontextmanager
    async def announce(_: st.App) -> AsyncIterator[None]:
        print(welcome(host), flush=True)  # only now is the port known
        if open_browser and _has_screen():
            threading.Thread(target=webbrowser.open, args=[_url(network.own_address(host))], daemon=True).start()
        yield

    streamlit_internals.forbid_address_lookups()
    config: dict[str, Any] = streamlit_internals.config_from_environment()
    config |= {"server.address": host, "server.headless": True, "logger.hideWelcomeMessage": True}
    config |= {"server.port": port} if port else {}
    compressed = Middleware(CompressedFiles, files=streamlit_internals.unchanging_files())
    sys.argv = [script]  # Streamlit looks for .streamlit/config.toml beside the program that started it
    with suppress(KeyboardInterrupt):
        st.App(script, middleware=[compressed, Middleware(preloading_plotly)], lifespan=announce).run(config=config)


if __name__ == "__main__":
    script, host, port, browser = sys.argv[1:]
    serve(script, host, int(port) or None, browser == "browser")
