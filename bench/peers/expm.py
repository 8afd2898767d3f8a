"""expm.py IN OUT: SciPy scores M/M/1 queues with a capacity, and prints the seconds that took, without I/O."""

import sys
import time

import numpy as np
from scipy import sparse  # type: ignore[import-not-found, import-untyped, unused-ignore]
from scipy.sparse.linalg import expm_multiply  # type: ignore[import-not-found, import-untyped, unused-ignore]


def score(lam: float, mu: float, t: float, i: float, capacity: float) -> list[float]:
    states = np.arange(int(capacity) + 1)
    up, down = lam * t * (states < capacity), mu * t * (states > 0)
    transposed_generator = sparse.diags_array([up[:-1], -(up + down), down[1:]], offsets=[-1, 0, 1], format="csr")
    p = expm_multiply(transposed_generator, (states == i).astype(float))
    mean = p @ states
    return [mean, np.sqrt(p @ (states - mean) ** 2), mean - 1 + p[0], p[0]]


def main(source: str, result: str) -> None:
    rows = np.loadtxt(source, delimiter=",", skiprows=1, ndmin=2).tolist()
    start = time.perf_counter()
    measures = [score(*row) for row in rows]
    print(time.perf_counter() - start)
    np.savetxt(result, measures, delimiter=",", header="mean,sd,mean_q,p_empty", comments="")


if __name__ == "__main__":
    main(*sys.argv[1:])
