"""Whose request it is, when it has come through proxies that the administrator has declared."""

import re
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

from django.conf import settings
from django.http import HttpRequest

from matrixapp.study.errors import StudyError, quoted


def networks(listed: str) -> list[IPv4Network | IPv6Network]:
    found = []
    for word in listed.replace(",", " ").split():
        try:
            found.append(ip_network(word, strict=False))
        except ValueError:
            raise StudyError(
                f"STRATMATRIX_PROXIES holds {quoted(word)}, which is not an address such as 127.0.0.1 "
                "or a network such as 10.0.0.0/24."
            ) from None
    return found


def _address(text: str) -> IPv4Address | IPv6Address | None:
    """Some proxies add the port, and some write an IPv4 address as an IPv6 one."""
    with_port = re.fullmatch(r"\[(.+)\](?::\d+)?|([\d.]+):\d+", text := text.strip())
    bare = (with_port[1] or with_port[2]) if with_port else text
    try:
        address = ip_address(bare.partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def client_address(request: HttpRequest) -> str | None:
    """Each proxy appends its peer to X-Forwarded-For. Whatever comes before a stranger is theirs to forge."""
    peer = _address(request.META.get("REMOTE_ADDR", ""))
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    while peer and hops and any(peer in network for network in settings.PROXIES):
        if (earlier := _address(hops.pop())) is None:
            break
        peer = earlier
    return str(peer) if peer else None
