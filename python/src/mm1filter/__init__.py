"""Time-dependent queueing measures for pandas, Polars and pyarrow tables; for Spark, import mm1filter.spark.

The mathematics and the validation are the mm1filter binary's, which this package talks to over pipes.
"""

from ._api import score, score_batches
from ._binary import binary_path
from ._errors import DataError, Error, ScoreWarning, UsageError

__all__ = ["DataError", "Error", "ScoreWarning", "UsageError", "binary_path", "score", "score_batches"]
