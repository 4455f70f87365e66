"""Tables in memory, from pandas, Polars, Arrow and NumPy. None of those is imported to tell."""

import itertools
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sixdeg._errors import ArgumentError

#: How many rows become Python objects at a time.
BLOCK = 1 << 16
#: Tables that are not in memory yet, by their library and class, and what to pass in their place.
_LAZY = {
    ("polars", "LazyFrame"): "frame.collect()",
    ("dask.dataframe", "DataFrame"): "frame.compute()",
    ("pyspark.sql", "DataFrame"): "frame.toArrow(), or use sixdeg.spark",
}


def is_a(value: object, module: str, kind: str) -> bool:
    """Whether a value is of a library's class. If it is, the library has been imported."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


@dataclass(frozen=True)
class Column:
    """One column of a table.

    Attributes:
        cells: Gives the values from one row to another as a list, with `None` for a missing one.
        to_numpy: Gives the whole column as an array, if it holds numbers.
    """

    heading: str
    cells: Callable[[int, int], list[Any]]
    to_numpy: Callable[[], Any] | None

    def integers(self) -> Any:  # noqa: ANN401
        """The column as an array, if NumPy is there and every value is exactly a 64-bit integer."""
        try:
            import numpy
        except ImportError:
            return None
        array = self.to_numpy() if self.to_numpy else None
        if array is None or not len(array) or array.dtype.kind not in "iuf":
            return None
        if array.dtype.kind == "u" and array.max() >= 2**63:
            return None
        if array.dtype.kind == "f":
            is_exact = (numpy.abs(array) < numpy.float64(2**53)) & (numpy.floor(array) == array)
            if not is_exact.all():
                return None
        return array


@dataclass(frozen=True)
class Frame:
    """A table. Columns that have no headings are called by their numbers, from 1."""

    columns: list[Column]
    length: int
    has_headings: bool = True

    def rows(self, columns: Sequence[Column | None]) -> Iterator[tuple[Any, ...]]:
        """The rows of some columns. `None` stands for an empty column."""

        def block(start: int) -> Iterator[tuple[Any, ...]]:
            stop = min(start + BLOCK, self.length)
            cells = [one.cells(start, stop) if one else [None] * (stop - start) for one in columns]
            return zip(*cells, strict=True)

        return itertools.chain.from_iterable(map(block, range(0, self.length, BLOCK)))


def frame_of(value: Any) -> Frame | None:  # noqa: ANN401
    """A table as a `Frame`; `None` if the value is not a table."""
    for (module, kind), remedy in _LAZY.items():
        if is_a(value, module, kind):
            raise ArgumentError(f"This {kind} is not in memory. Pass {remedy}.")
    if is_a(value, "pandas", "DataFrame"):
        return _of_pandas(value)
    if is_a(value, "polars", "DataFrame"):
        return Frame([_polars_column(series) for series in value.get_columns()], len(value))
    if is_a(value, "numpy", "ndarray"):
        return _of_numpy(value)
    is_one_column = len(getattr(value, "shape", (0, 0))) == 1 or hasattr(value, "type")
    if hasattr(value, "__arrow_c_stream__") and not is_one_column:
        return _of_arrow(value)
    if hasattr(value, "__array__") and len(getattr(value, "shape", ())) == 2:
        return _of_numpy(value.__array__())
    return None


def _of_pandas(table: Any) -> Frame:  # noqa: ANN401
    """An index that has a name is data, as after `groupby` or `set_index`."""
    has_headings = list(table.columns) != list(range(table.shape[1]))
    series = []
    for level, name in enumerate(table.index.names):
        if name is not None and name not in table.columns:
            series.append((name, table.index.get_level_values(level).to_series()))
    series += table.items()
    columns = []
    for place, (name, values) in enumerate(series, 1):
        columns.append(_pandas_column(str(name if has_headings else place), values))
    return Frame(columns, len(table), has_headings)


def _pandas_column(heading: str, series: Any) -> Column:  # noqa: ANN401
    def cells(start: int, stop: int) -> list[Any]:
        part = series.iloc[start:stop]
        values = part.to_numpy(dtype=object, copy=True)
        values[part.isna().to_numpy()] = None
        return list(values.tolist())

    return Column(heading, cells, series.to_numpy if series.dtype.kind in "iuf" else None)


def _polars_column(series: Any) -> Column:  # noqa: ANN401
    is_numeric = series.dtype.is_integer() or series.dtype.is_float()
    fits_numpy = is_numeric and "128" not in str(series.dtype)
    return Column(
        series.name,
        lambda start, stop: series[start:stop].to_list(),
        series.to_numpy if fits_numpy else None,
    )


def _of_arrow(source: Any) -> Frame:  # noqa: ANN401
    try:
        import pyarrow
    except ImportError:
        kind = type(source).__name__
        raise ArgumentError(f"Reading a {kind} needs pyarrow. Install it.") from None

    def column(heading: str, values: Any) -> Column:  # noqa: ANN401
        is_numeric = pyarrow.types.is_integer(values.type) or pyarrow.types.is_floating(values.type)
        return Column(
            heading,
            lambda start, stop: values[start:stop].to_pylist(),
            values.to_numpy if is_numeric else None,
        )

    table = pyarrow.table(source)
    return Frame(list(map(column, table.column_names, table.columns)), len(table))


def _of_numpy(array: Any) -> Frame | None:  # noqa: ANN401
    import numpy

    def column(heading: str, values: Any) -> Column:  # noqa: ANN401
        is_whole = not numpy.ma.is_masked(values)
        return Column(
            heading,
            lambda start, stop: values[start:stop].tolist(),
            (lambda: numpy.asarray(values)) if is_whole else None,
        )

    if isinstance(array, numpy.matrix):
        array = numpy.asarray(array)
    if array.ndim == 1 and array.dtype.names:
        return Frame([column(name, array[name]) for name in array.dtype.names], len(array))
    if array.ndim != 2:
        return None
    if array.shape[1] > 10_000:
        raise ArgumentError(
            f"The array has {array.shape[1]:,} columns. If each is a row of the table, pass "
            "array.T. If it is an adjacency matrix, use Network.from_matrix."
        )
    columns = [column(str(place + 1), array[:, place]) for place in range(array.shape[1])]
    return Frame(columns, len(array), has_headings=False)
