"""nginx with TLS on loopback, configured by the block in the manual."""

import os
import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

from benchmarks.processes import PROJECT

NAME = "alarms.localhost"  # browsers take any name that ends so for loopback


def program(name):
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def _configuration(folder, port, app_port):
    [block] = re.findall(
        r"```nginx\n(.*?)```", (PROJECT / "docs/server.md").read_text("utf-8"), re.S
    )
    for documented, own in {
        "listen 443": f"listen 127.0.0.1:{port}",
        "alarms.example.com": NAME,
        "127.0.0.1:8050": f"127.0.0.1:{app_port}",
        "/etc/ssl/alarmwise": str(folder),
        "/var/log/nginx": str(folder),
    }.items():
        assert documented in block
        block = block.replace(documented, own)
    assert block.count("listen ") == 1
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder / kind};\n" for kind in kinds)
    return (
        f"daemon off; master_process off; pid {folder / 'nginx.pid'}; events {{}}\n"
        f"http {{\naccess_log off;\n{scratch}{block}}}\n"
    )


@contextmanager
def nginx(folder, port, app_port):
    certify = f"req -x509 -newkey rsa:2048 -nodes -subj /CN={NAME} -keyout key.pem"
    command = [program("openssl"), *certify.split(), "-out", "certificate.pem"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    (folder / "nginx.conf").write_text(_configuration(folder, port, app_port))
    process = subprocess.Popen([program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf"])
    try:
        deadline = time.monotonic() + 30
        while not _is_open(port):
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)
        yield
    finally:
        process.terminate()
        process.wait(30)


def _is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
