"""paper_rule.py IN OUT: the 1995 paper's 275-node rule in NumPy. Prints the seconds it took, without I/O."""

import sys
import time

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

BLOCK = 128  # Rows at a time: few enough that the arrays of rows by nodes stay in the cache.
NODES, WEIGHTS = np.polynomial.legendre.leggauss(275)
ANGLES = (NODES + 1) * np.pi / 2


def integrals(rho: Floats, b: Floats, i: NDArray[np.int64], sines: Floats) -> Floats:
    """The transient parts of p_empty, of its integral over mu·t, and of the integral of that."""
    sums = np.empty((3, len(rho)))
    cosines, weights = np.cos(ANGLES), WEIGHTS * sines[1]
    for first in range(0, len(rho), BLOCK):
        rows = slice(first, first + BLOCK)
        root = np.sqrt(rho[rows, None])
        gamma = 1 + rho[rows, None] - 2 * root * cosines
        term = np.exp(-b[rows, None] * gamma) * (sines[i[rows]] - root * sines[i[rows] + 1])
        factor = -1 / gamma
        for power in range(3):
            term *= factor
            sums[power, rows] = term @ weights
    sums *= rho ** ((1 - i) / 2)
    return sums


def score(lam: Floats, mu: Floats, t: Floats, i: NDArray[np.int64]) -> Floats:
    rho, b = lam / mu, mu * t
    p, once, twice = integrals(rho, b, i, np.sin(np.arange(i.max() + 2)[:, None] * ANGLES))

    steady = rho / (1 - rho)
    stable_var = steady / (1 - rho) - 2 * (1 - rho) * twice - once * (1 + 2 * steady + once)

    excess = rho - 1
    walk = i + excess * b
    idle = once + rho**-i / excess
    idle_area = twice + rho**-i * (b / excess - (rho + 1 + (2 * i + 1) * excess) / (2 * excess**3))
    unstable_var = (1 + rho) * b + 2 * excess * idle_area - idle * (1 + 2 * walk + idle)

    mean = np.where(rho < 1, steady + once, walk + idle)
    p_empty = p + np.maximum(1 - rho, 0)
    return np.column_stack([mean, np.sqrt(np.where(rho < 1, stable_var, unstable_var)), mean - 1 + p_empty, p_empty])


def main(source: str, result: str) -> None:
    _, lam, mu, t, i = np.loadtxt(source, delimiter=",", skiprows=1, ndmin=2).T.copy()
    start = time.perf_counter()
    with np.errstate(all="ignore"):  # The rule breaks down on some rows; the report counts them.
        measures = score(lam, mu, t, i.astype(np.int64))
    print(time.perf_counter() - start)
    np.savetxt(result, measures, delimiter=",", header="mean,sd,mean_q,p_empty", comments="")


if __name__ == "__main__":
    main(*sys.argv[1:])
