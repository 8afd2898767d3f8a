"""quotients.py eager|streaming IN OUT: Polars appends four quotients, and prints the seconds that took."""

import sys
import time

import polars as pl


def main(way: str, source: str, result: str) -> None:
    lam, mu, t = pl.col("lambda"), pl.col("mu"), pl.col("t")
    quotients = [(lam / mu).alias("a"), (mu / lam).alias("b"), (t / mu).alias("c"), (lam / t).alias("d")]
    start = time.perf_counter()
    match way, source.endswith(".csv"):
        case "eager", True:
            pl.read_csv(source).with_columns(quotients).write_csv(result)
        case "eager", False:
            pl.read_parquet(source).with_columns(quotients).write_parquet(result, compression="snappy")
        case "streaming", True:
            pl.scan_csv(source).with_columns(quotients).sink_csv(result)
        case "streaming", False:
            pl.scan_parquet(source).with_columns(quotients).sink_parquet(result, compression="snappy")
        case _:
            sys.exit(__doc__)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main(*sys.argv[1:])
