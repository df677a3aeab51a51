"""Studies of quality and speed. Run them with `python -m benchmarks [NAME ...]`."""

import os

# Every method gets one core. Idle threads of the linear algebra library would count as its time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
