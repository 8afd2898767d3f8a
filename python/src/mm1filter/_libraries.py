"""The libraries whose objects the package takes, and the oldest release of each that works."""

import re
import sys

# pyproject.toml and docs/python.md state the same.
OLDEST = {"numpy": "1.23.2", "pyarrow": "16.0.0", "pandas": "1.5.0", "polars": "1.0.0"}


def _release(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)[:3]]


def check_version(library: str) -> None:
    """Refuse an imported library that is too old. One that states no release, as a source build may, passes."""
    version, oldest = getattr(sys.modules[library], "__version__", ""), OLDEST[library]
    if [0, 0, 0] < _release(version) < _release(oldest):
        raise ImportError(
            f"mm1filter needs {library} {oldest} or later, and this is {version}: pip install -U {library}"
        )


def is_instance(value: object, library: str, *classes: str) -> bool:
    """Tell whether the value is of one of a library's classes, without importing the library."""
    module = sys.modules.get(library)
    if module is None or not isinstance(value, tuple(getattr(module, name) for name in classes)):
        return False
    check_version(library)
    return True
