"""Where others can reach the dashboard. Addresses are read from this machine's interfaces: nothing is sent."""

import ipaddress
import socket

import psutil

# Bridges to containers and virtual machines, and tunnels: seldom the network that a class is on.
_VIRTUAL = ("docker", "br-", "bridge", "veth", "virbr", "vmnet", "vbox", "vmware", "virtualbox", "tun", "utun", "wg")


def addresses_for_others(host: str) -> list[str]:
    """For a server that listens on `host`, spelled as in a URL, the likeliest first. None on loopback."""
    try:
        listening = ipaddress.ip_address(host or "0.0.0.0")
    except ValueError:  # a name
        return [] if host.lower() == "localhost" else [host]
    if not listening.is_unspecified:
        return [] if listening.is_loopback else [_in_url(host)]
    families = (socket.AF_INET,) if listening.version == 4 else (socket.AF_INET, socket.AF_INET6)
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = []
    for name, entries in psutil.net_if_addrs().items():
        for entry in entries:
            if name in up and entry.family in families:
                address = ipaddress.ip_address(entry.address)
                if not (address.is_loopback or address.is_link_local):
                    found.append((name.lower().startswith(_VIRTUAL), address.version, _in_url(entry.address)))
    return [address for *_, address in sorted(found)]


def own_address(host: str) -> str:
    """Where this machine itself reaches a server that listens on `host`."""
    return "localhost" if host in ("", "0.0.0.0", "::", "127.0.0.1") else _in_url(host)


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host
