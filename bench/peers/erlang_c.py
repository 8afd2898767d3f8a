"""erlang_c.py IN OUT: pyworkforce's servers for 80% of calls answered within 20 s. Prints the seconds taken."""

import csv
import sys
import time

from pyworkforce.queuing import ErlangC  # type: ignore[import-not-found, import-untyped, unused-ignore]


def servers(rate: float, service_time: float) -> int:
    queue = ErlangC(transactions=rate, aht=service_time, asa=20, interval=1)
    return int(queue.required_positions(service_level=0.8)["raw_positions"])


def main(source: str, result: str) -> None:
    with open(source, newline="") as file:
        demands = [(float(row["lambda"]), float(row["service_time"])) for row in csv.DictReader(file)]
    began = time.perf_counter()
    answers = [servers(*demand) for demand in demands]
    print(time.perf_counter() - began)
    with open(result, "w") as file:
        print("solved_servers", *answers, sep="\n", file=file)


if __name__ == "__main__":
    main(*sys.argv[1:])
