"""What the package raises and warns of."""


class Error(Exception):
    """The binary could not be run, or failed."""


class DataError(Error, ValueError):
    """A row, an element or the set of columns was refused. Rows in the message count from 1, whatever the index."""


class UsageError(Error, ValueError):
    """The keyword arguments were refused."""


class ScoreWarning(UserWarning):
    """A warning from the binary, such as a count of rows with missing values."""
