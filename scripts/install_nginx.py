"""Make sure that the tests of hosting have an nginx.

One named by TWOSIDES_NGINX or already installed will do. Otherwise it is put under `.venvs/`,
from Debian's package or conda-forge's. That needs no root, and starts no service.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HOME = Path(__file__).resolve().parents[1] / ".venvs" / "nginx"


def find_nginx() -> str | None:
    own = [HOME / folder for folder in ("usr/sbin", "bin", "sbin")]
    path = os.pathsep.join(map(str, [*os.get_exec_path(), "/usr/sbin", *own]))
    return os.environ.get("TWOSIDES_NGINX") or shutil.which("nginx", path=path)


def unpack_debian_package() -> None:
    if os.geteuid() == 0:
        subprocess.run(["apt-get", "update"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["apt-get", "download", "nginx"], cwd=folder, check=True)
        for package in Path(folder).glob("*.deb"):
            subprocess.run(["dpkg-deb", "--extract", package, HOME], check=True)


def main() -> None:
    if find_nginx():
        return
    HOME.parent.mkdir(exist_ok=True)
    conda = next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)
    if shutil.which("apt-get"):
        unpack_debian_package()
    elif conda:
        channel = ["--override-channels", "-c", "conda-forge"]
        subprocess.run([conda, "create", "-y", "-p", HOME, *channel, "nginx"], check=True)
    if not find_nginx():
        sys.exit("The tests need nginx: install it, or name one with TWOSIDES_NGINX.")


if __name__ == "__main__":
    main()
