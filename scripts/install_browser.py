"""Make sure that the browser tests have a Chromium.

One named by TWOSIDES_CHROMIUM or found on PATH will do. Otherwise root installs the system's
package, and anyone else gets Playwright's own build.
"""

import os
import shutil
import subprocess
import sys


def system_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("TWOSIDES_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def main() -> None:
    if system_chromium():
        return
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update"], check=True)
        subprocess.run(["apt-get", "install", "-y", "chromium"], check=True, env=quiet)
    else:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    main()
