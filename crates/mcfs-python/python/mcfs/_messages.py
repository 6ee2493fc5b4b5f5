"""The command's warnings, as Python's."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

# Past the generator, the context manager and the function that the user called.
_USERS_FRAME = 4


class PlanWarning(UserWarning):
    """Something was assumed about the input, or the plan falls short."""


@contextmanager
def warning_of() -> Iterator[list[str]]:
    """Warns of each text that is added to the list, even after an error: it may say why."""
    texts: list[str] = []
    try:
        yield texts
    finally:
        for text in texts:
            warnings.warn(text, PlanWarning, stacklevel=_USERS_FRAME)
