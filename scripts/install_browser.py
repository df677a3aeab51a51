"""Make sure that the browser tests have a Chromium.

One named by TWOSIDES_CHROMIUM or found on PATH will do. Root installs the system's headless shell,
which opens a tab in two thirds of the time. Anyone else who has none gets Playwright's own build.
"""

import os
import shutil
import subprocess
import sys

SHELL = "chromium-headless-shell"


def system_chromium() -> str | None:
    names = (SHELL, "chromium", "chromium-browser", "google-chrome")
    return os.environ.get("TWOSIDES_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def main() -> None:
    if os.environ.get("TWOSIDES_CHROMIUM") or shutil.which(SHELL):
        return
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update"], check=False)
        subprocess.run(["apt-get", "install", "-y", SHELL], check=False, env=quiet)
    if not system_chromium():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    main()
