"""How Python's labels and values are written, so that a file and the words that name them agree."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

# What a table would trim or could not hold.
UNSAFE = re.compile(r"^[\s']|\s$|[\x00-\x1f\x7f\ud800-\udfff]|^$")


def is_whole(value: Any) -> bool:
    return isinstance(value, numbers.Integral) or (isinstance(value, numbers.Real) and float(value).is_integer())


def id_of(label: Any) -> str:
    """The id by which the tool knows a node. A row of an array names the node that its tuple does."""
    if type(label) is not str:
        if isinstance(label, tuple | list | np.ndarray):
            label = f"({', '.join(map(id_of, label))})"
        elif is_whole(label):
            return str(int(label))
    text = str(label)
    return f"<{text!r}>" if UNSAFE.search(text) else text


def text_of(value: Any) -> str:
    """An attribute's value. Equal numbers are written alike, since pandas turns 2 into 2.0 beside a missing value."""
    if isinstance(value, str | bool | np.bool_):
        return str(value)
    if isinstance(value, tuple):
        return id_of(value)
    if isinstance(value, Fraction | Decimal | np.floating):
        value = float(value)
    return "" if pd.isna(value) is True else str(int(value) if is_whole(value) else value)


def sought(value: Any) -> str | float:
    """A value for `having`. The language keeps 15 digits of a number, so a longer one is matched by its text."""
    text = text_of(value)
    is_number = isinstance(value, numbers.Real | Decimal) and re.fullmatch(r"[-+.e\d]+", text)
    return float(text) if is_number and Decimal(f"{float(text):.15g}") == Decimal(text) else text
