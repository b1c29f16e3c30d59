"""Share: a link that others can open, with its QR code, or the reason why there is none."""

import ipaddress
from functools import lru_cache
from typing import Any
from urllib.parse import urlsplit

import segno
import streamlit as st

from minproc.formats import dumps
from minproc.ui import components, network, widgets
from minproc.ui.state.visitor import Visitor

_MAX_QR_BYTES = 2953  # of the largest QR code
_DENSE_BYTES = 600  # from here on, a phone at the back of a hall cannot tell the squares apart
_ONLY_HERE = "Only this machine can open this link. To let others in, start with: minproc --host 0.0.0.0"
_NO_NETWORK = "Only this machine can open this link, since it is on no network."


def show(visitor: Visitor) -> None:
    if visitor.missing:
        st.markdown("The address names missing tasks. Load some, or go on with the sample, to get a link.")
    elif not visitor.loaded.fits_in_link:
        instance = visitor.instance
        st.markdown("These tasks are too many for a link, so no other browser can open them. Keep or send their file.")
        widgets.download("Export the tasks", ".json", lambda: dumps(instance, "json"))
    else:
        components.share(lambda address: offer(address, st.get_option("server.address") or ""))


def offer(address: str, listening_on: str) -> dict[str, Any]:
    """What to show for the browser's `address`: `links`, each with its `qr` code if any, and a `note`."""
    parts = urlsplit(address)
    if not _is_this_machine(parts.hostname or ""):
        links = [address]  # the visitor came that way, perhaps through a proxy, and so can others
    elif hosts := network.addresses_for_others(listening_on):
        port = st.get_option("server.port")
        links = [parts._replace(netloc=f"{host}:{port}").geturl() for host in hosts]
    else:
        note = _NO_NETWORK if listening_on in ("", "0.0.0.0", "::") else _ONLY_HERE
        return {"links": [{"url": address, "qr": None}], "note": note}
    size = max(len(link.encode()) for link in links)
    note = "It opens this page with the same tasks, settings and step."
    if size > _MAX_QR_BYTES:
        note += " It is too long for a QR code."
    elif size > _DENSE_BYTES:
        note += " Its QR code is dense, so scan it from nearby."
    return {
        "links": [{"url": link, "qr": _qr(link) if size <= _MAX_QR_BYTES else None} for link in links],
        "note": note,
    }


def _is_this_machine(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified


@lru_cache(maxsize=32)
def _qr(link: str) -> str:
    """One pixel a square, black on white in either theme: the browser enlarges it."""
    uri: str = segno.make_qr(link, error="L", encoding="utf-8").png_data_uri(scale=1, border=4)
    return uri
