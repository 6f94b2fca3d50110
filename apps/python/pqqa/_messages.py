"""The library's words, as they should reach someone who writes Python."""

import inspect
import re
import warnings


def with_keywords(text: str) -> str:
    """With each flag of the command line spelled as its keyword."""
    return re.sub(r"(?<![^\s(])--([a-z][a-z-]*)", lambda flag: flag[1].replace("-", "_"), text)


def warn(message: str) -> None:
    """Blames the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
