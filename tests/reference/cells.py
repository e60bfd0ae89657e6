"""What each paper's module gives."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass
class Row:
    """Values by column title, for a row of a table of the paper's sweep file. Rows count from 0."""

    table: str
    number: int
    values: dict[str, float]


Rows = Iterator[Row]
