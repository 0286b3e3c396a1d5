"""Whose address a request has, and signing in through a real nginx set up as the manual says."""

import os
import re
import shutil
import socket
import ssl
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPSConnection
from urllib.parse import urlencode, urlsplit

import pytest

from matrixapp import proxies
from matrixapp.study.errors import StudyError
from tests.support.server import Server
from tests.support.studies import ROOT

MANUAL = (ROOT / "docs" / "running.md").read_text(encoding="utf-8")
NAME, PASSWORD = "plans.example.org", "plum-orchard-9"
ANNA, STRANGER, INTRUDER = "127.0.0.2", "127.0.0.3", "127.0.0.4"
AROUND = """
daemon off; pid nginx.pid; error_log stderr; events {}
http {
    access_log off; client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    include site.conf;
}
"""


@pytest.mark.parametrize(
    ("peer", "forwarded", "client"),
    [
        ("192.0.2.7", "198.51.100.1", "192.0.2.7"),
        ("10.0.0.1", "198.51.100.1, 192.0.2.7", "192.0.2.7"),
        ("::1", "198.51.100.1, 192.0.2.7:51234, 10.0.0.9", "192.0.2.7"),
        ("::ffff:10.0.0.1", "[2001:DB8::1]:443", "2001:db8::1"),
        ("10.0.0.1", "198.51.100.1, unknown", "10.0.0.1"),
        ("10.0.0.1", "", "10.0.0.1"),
    ],
)
def test_the_client_is_the_last_hop_that_is_no_declared_proxy(rf, settings, peer, forwarded, client):
    settings.PROXIES = proxies.networks("10.0.0.0/24, ::1")
    assert proxies.client_address(rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)) == client


def test_a_proxy_is_declared_by_its_address():
    with pytest.raises(StudyError, match="“localhost”, which is not an address"):
        proxies.networks("::1,localhost")


@contextmanager
def nginx_before(server, folder):
    """The manual's configuration, with only its ports and files changed. Yields its two ports."""
    program = shutil.which("nginx", path=os.environ["PATH"] + os.pathsep + "/usr/sbin")
    if program is None or shutil.which("openssl") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("This test needs nginx and openssl.")
    certify = f"req -x509 -newkey rsa:2048 -nodes -subj /CN={NAME} -keyout plans.key -out plans.pem"
    subprocess.run(["openssl", *certify.split()], cwd=folder, check=True, capture_output=True)
    # nginx takes over sockets that NGINX lists, so no other process can take the ports meanwhile.
    with socket.create_server(("127.0.0.1", 0)) as plain, socket.create_server(("127.0.0.1", 0)) as secure:
        ports, files = [each.getsockname()[1] for each in (plain, secure)], [plain.fileno(), secure.fileno()]
        [site] = re.findall(r"~~~nginx\n(.*?)~~~", MANUAL, re.S)
        for theirs, ours in {
            "listen 80": f"listen 127.0.0.1:{ports[0]}",
            "listen 443": f"listen 127.0.0.1:{ports[1]}",
            "/etc/ssl/": f"{folder}/",
            "http://127.0.0.1:8000": server.url,
        }.items():
            assert theirs in site
            site = site.replace(theirs, ours)
        (folder / "site.conf").write_text(site)
        (folder / "nginx.conf").write_text(
            "user root;" * (os.geteuid() == 0) + AROUND
        )  # the folder is private
        for each in (plain, secure):
            each.setblocking(False)
        words = [program, "-p", folder, "-c", folder / "nginx.conf", "-e", "stderr"]
        nginx = subprocess.Popen(words, env={"NGINX": "{};{};".format(*files)}, pass_fds=files)
    try:
        yield ports
    finally:
        nginx.terminate()
        nginx.wait()


def sign_in(connection, password, **headers):
    """As a browser does it. Returns the status."""
    headers |= {
        "Host": NAME,
        "Origin": f"https://{NAME}",
        "Content-Type": "application/x-www-form-urlencoded",
    }
    with closing(connection):
        connection.request("GET", "/sign-in/", headers=headers)
        page = connection.getresponse()
        [token] = re.findall(r'csrfmiddlewaretoken" value="(\w+)', page.read().decode())
        form = urlencode({"username": "anna", "password": password, "csrfmiddlewaretoken": token})
        connection.request(
            "POST", "/sign-in/", form, headers | {"Cookie": page.headers["Set-Cookie"].split(";")[0]}
        )
        return connection.getresponse().status


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs several loopback addresses")
def test_behind_nginx_a_stranger_locks_out_only_themselves(tmp_path):
    [start] = re.findall(r"^STRATMATRIX_.* stratmatrix serve\b", MANUAL, re.M)
    with (
        Server(tmp_path, "--no-worker", **dict(re.findall(r"(\w+)=(\S+)", start))) as server,
        nginx_before(server, tmp_path) as (plain, secure),
    ):
        server.command("shell", "-v0", "-c", f"User.objects.create_user('anna', password={PASSWORD!r})")
        tls = ssl.create_default_context(cafile=tmp_path / "plans.pem")
        tls.check_hostname = False  # it is reached by its address

        def proxied(source):
            return HTTPSConnection("127.0.0.1", secure, timeout=60, source_address=(source, 0), context=tls)

        def direct(source):
            return HTTPConnection(urlsplit(server.url).netloc, timeout=60, source_address=(source, 0))

        as_anna = {"X-Forwarded-For": ANNA}
        for route, source in ((proxied, STRANGER), (direct, INTRUDER)):
            assert [sign_in(route(source), "guess", **as_anna) for _ in range(5)] == [200] * 4 + [429]
            assert sign_in(route(source), PASSWORD, **{"X-Forwarded-For": "192.0.2.7"}) == 429
        assert sign_in(proxied(ANNA), PASSWORD) == 302

        with closing(proxied(ANNA)) as upload:  # more than nginx takes unless it is told
            upload.request("POST", "/api/v1/studies", b" " * 2**21, {"Host": NAME})
            assert upload.getresponse().status == 401
        with closing(HTTPConnection("127.0.0.1", plain, timeout=60)) as unsafe:
            unsafe.request("GET", "/people/", headers={"Host": NAME})
            assert unsafe.getresponse().headers["Location"] == f"https://{NAME}/people/"
