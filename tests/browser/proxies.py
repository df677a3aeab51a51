"""What may stand between a browser and the server: a real nginx, and a wire that can be cut."""

import re
import socket
import subprocess
import threading
from contextlib import contextmanager, suppress

from install_nginx import find_nginx

from driver import running

# What a browser logs of its own accord while the server is out of reach.
UNREACHABLE = re.compile(r"WebSocket|net::ERR_(CONNECTION_|EMPTY_RESPONSE|SOCKET_NOT_CONNECTED)")


def free_ports(count):
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [listener.getsockname()[1] for listener in listeners]
    for listener in listeners:
        listener.close()
    return ports


@contextmanager
def nginx(servers, folder):
    """Runs these `server` blocks. The folder gets a `fullchain.pem` and a `privkey.pem`."""
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=twosides"
    request += " -keyout privkey.pem -out fullchain.pem"
    subprocess.run(request.split(), cwd=folder, check=True, capture_output=True)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; error_log stderr notice; events {{}}"
        f"http {{ access_log off; {temporary} {servers} }}"
    )
    assert find_nginx(), "There is no nginx: run scripts/install_nginx.py."
    with running([find_nginx(), "-p", folder, "-c", folder / "nginx.conf"], "nginx/") as server:
        yield server


class Relay:
    """Passes TCP from a port of its own to `target`, both on loopback."""

    def __init__(self, target):
        self.target = target
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}/"
        self._open, self._silent, self._down = [], set(), False
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """Close every connection, and each new one until `mend`."""
        self._down = True
        while self._open:
            _close(self._open.pop())

    def mend(self):
        self._down = False

    def silence(self):
        """Lose what the open connections carry, and tell neither end."""
        self._silent |= set(self._open)

    def close(self):
        self.cut()
        _close(self._listener)

    def _accept(self):
        with suppress(OSError):
            while True:
                near = self._listener.accept()[0]
                try:
                    if self._down:
                        raise ConnectionError
                    far = socket.create_connection(("127.0.0.1", self.target))
                except OSError:
                    _close(near)
                    continue
                self._open += [near, far]
                for ends in (near, far), (far, near):
                    threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, sink):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                if source not in self._silent:
                    sink.sendall(data)
        if source not in self._silent:
            _close(sink)


def _close(end):
    with suppress(OSError):
        end.shutdown(socket.SHUT_RDWR)
    end.close()
