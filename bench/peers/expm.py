"""expm.py IN OUT: SciPy scores queues with servers or a capacity, and prints the seconds that took, without I/O."""

import csv
import math
import sys
import time

import numpy as np
from scipy import sparse  # type: ignore[import-not-found, import-untyped, unused-ignore]
from scipy.sparse.linalg import expm_multiply  # type: ignore[import-not-found, import-untyped, unused-ignore]


def highest_state(lam: float, mu: float, t: float, i: float, servers: float) -> float:
    """Where to cut off a queue without a capacity: some 8 deviations above its path."""
    drift, spread = lam - servers * mu, 8 * math.sqrt((lam + servers * mu) * t)
    if drift < 0:  # the tail above the servers is then at most geometric
        spread = min(spread, 32 / math.log(servers * mu / lam))
    return max(i, servers) + max(drift, 0) * t + spread + 10


def score(row: dict[str, float]) -> list[float]:
    lam, mu, t, i, servers = row["lambda"], row["mu"], row["t"], row["i"], row.get("servers", 1)
    top = int(row.get("capacity") or highest_state(lam, mu, t, i, servers))
    states = np.arange(top + 1)
    up, down = lam * t * (states < top), mu * t * np.minimum(states, servers)
    transposed_generator = sparse.diags_array([up[:-1], -(up + down), down[1:]], offsets=[-1, 0, 1], format="csr")
    p = expm_multiply(transposed_generator, (states == i).astype(float))
    mean = p @ states
    return [mean, np.sqrt(p @ (states - mean) ** 2), p @ np.maximum(states - servers, 0), p[0]]


def main(source: str, result: str) -> None:
    with open(source, newline="") as file:
        rows = [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
    start = time.perf_counter()
    measures = [score(row) for row in rows]
    print(time.perf_counter() - start)
    np.savetxt(result, measures, delimiter=",", header="mean,sd,mean_q,p_empty", comments="")


if __name__ == "__main__":
    main(*sys.argv[1:])
