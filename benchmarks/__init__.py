"""Studies of quality and speed. Run them with `python -m benchmarks [NAME ...]`."""

import os
import sys
from pathlib import Path

# Every method gets one core. Idle threads of the linear algebra library would count as its time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The studies share the tests' browser, clients, simulated graphs and measures.
_ROOT = Path(__file__).resolve().parents[1]
sys.path += [str(_ROOT / folder) for folder in ("tests/browser", "tests/truth", "scripts")]
