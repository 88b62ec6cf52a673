"""What the reader did to the clustered columns, and what in them could still mislead."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from fpdc_edu.datasets import Dataset
from fpdc_edu.datasets.original import Original
from fpdc_edu.datasets.spread import RARE_SHARE, skewed_columns, spreads
from fpdc_edu.messages import Message, listed, named, notice, quoted
from fpdc_edu.tables.cells import is_accounting_negative, tidy
from fpdc_edu.tables.columns import Column

_GROUP_NAMES = {"class", "label", "group", "cluster", "target", "species", "category"}
_EVENT_WORDS = {"joined", "start", "started", "end", "ended", "created", "updated", "hired", "when"}
_AMOUNT_WORDS = {"income", "salary", "pay", "wage", "price", "cost", "revenue", "sales", "count"}
_NINES = {float("9" * n + end) for n in range(2, 10) for end in ("", ".9", ".99")}
_NO_ANSWER = {-9.0, *_NINES, *(-code for code in _NINES)}
# "Refused" and "does not know" often have codes of their own beside the nines: 98, 97, 88 or 77.
_BESIDE = [
    sign * float(code)
    for n in range(1, 9)
    for code in ("9" * n + "8", "9" * n + "7", "8" * (n + 1), "7" * (n + 1))
    for sign in (1, -1)
]


def doubts(features: Sequence[Column], has_label: bool) -> list[Message]:
    """Columns that the reader chose to cluster, and that may be dates or the known groups."""
    found: list[Message] = []
    for column in features:
        if len(found) < 3 and not column.as_categories and (date := _possible_date(column)):
            fact = f"{quoted(column.name)} is clustered as a measurement, but may be dates stored "
            fact += f"as numbers (the first would be {date})"
            found.append(notice(fact, "drop", [column.name], purpose="if so", warns=True))
    for column in () if has_label else features:
        if column.name.casefold() in _GROUP_NAMES and column.is_whole:
            role = "variable" if column.as_categories else "measurement"
            fact, purpose = (
                f"{quoted(column.name)} is clustered as a {role}",
                "if it holds the known groups",
            )
            found.append(notice(fact, "label", column.name, purpose=purpose, warns=True))
    return found


def _possible_date(column: Column) -> str | None:
    """The first number as a date, if all could be a spreadsheet's days or a clock's seconds."""
    low, high, first = column.present.min(), column.present.max(), column.present[0]
    if not 10_000 < low < high or _AMOUNT_WORDS & {*column.words}:
        return None
    recent = low >= 36_526 and high < 49_310 and column.is_whole  # 2000–2034
    if recent or (_EVENT_WORDS & {*column.words} and high < 60_000):
        return str(np.datetime64("1899-12-30") + int(first))
    for per_second in (1, 1000):
        if low / per_second >= 1e9 and high / per_second < 2e9:  # 2001–2033
            return str(np.datetime64(int(first / per_second), "s").astype("datetime64[D]"))
    return None


def signs(numeric: Sequence[Column]) -> Iterator[Message]:
    """In accounts "7-" and "(7)" are negative, but in a mark book they are about 7."""
    for column in (column for column in numeric if column.cells.dtype == object):
        negatives = (cell for cell in column.cells[column.numbers < 0] if cell[0] != "-")
        if cell := next(filter(is_accounting_negative, negatives), None):
            where = f"{quoted(cell)} and its like in column {quoted(column.name)}"
            yield notice(f"Read {where} as negative, as in accounts", warns=True)


def no_answers(numeric: Sequence[Column], given: Mapping[str, Sequence[object]]) -> list[Message]:
    """A warning of numbers such as 99 and −999 that lie far outside their column's others."""
    found = {c.name: codes for c in numeric if (codes := _far_codes(c.present))}
    if not found:
        return []
    codes = sorted({code for own in found.values() for code in own})
    count = sum(np.isin(c.present, found[c.name]).sum() for c in numeric if c.name in found)
    fact = f"{listed(codes)} {'lies' if len(codes) == 1 else 'lie'} far outside the other values "
    fact += f"of {named([*found], most=6)} ({count:,} cell{'s' * int(count > 1)})"
    # Where the same number is a true value of another column, the advice must name its columns.
    is_true = any(np.isin(c.present, [*{*codes} - {*found.get(c.name, ())}]).any() for c in numeric)
    cure: object = [*dict.fromkeys([*next(iter(given.values()), ()), *codes])]
    if is_true or len({*map(tuple, given.values())}) > 1 or 0 < len(given) < len(numeric):
        cure = {name: [*given.get(name, ()), *found.get(name, ())] for name in {**given, **found}}
    return [notice(fact, "na_values", cure, purpose='if that means "no answer"', warns=True)]


def _far_codes(values: NDArray[np.float64]) -> list[float]:
    if len(values) < 6 or _NO_ANSWER.isdisjoint([values.min(), values.max()]):
        return []
    suspect = np.isin(values, [*_NO_ANSWER, *_BESIDE])
    if len(others := values[~suspect]) < 5:
        return []
    low, high = others.min(), others.max()
    codes = [
        int(code) if code % 1 == 0 else code
        for code in np.unique(values[suspect]).tolist()
        if (code <= -99 and low >= 0)
        or (max(code - high, low - code) > 2 * (high - low) and abs(code) > 1.5 * max(high, -low))
    ]
    return [] if _NO_ANSWER.isdisjoint(codes) else codes


def long_tails(data: Dataset) -> list[Message]:
    """A warning if the few largest values of skewed columns could get a cluster to themselves."""
    table, X = data._as_read(), data.X
    place = {name: j for j, name in enumerate(data.feature_names)}
    found = {}
    for name in (table.names[j] for j in skewed_columns(table.values)):
        if name not in table.categories and name in place:
            x = X[:, place[name]]
            squares = ((x - x.mean()) / np.ptp(x)) ** 2
            if np.sort(squares)[-1 - len(x) // 100 :].sum() > squares.sum() / 2:
                found[name] = squares / squares.sum()
    if not found:
        return []
    variance = (spreads(X) / np.ptp(X)) ** 2
    if variance[[place[name] for name in found]].sum() < 0.1 * variance.sum():
        return []
    worst = max(found, key=lambda name: variance[place[name]] * found[name].max())
    row = int(found[worst].argmax())
    fact = f"{named([*found], most=5)} {'is' if len(found) == 1 else 'are'} strongly skewed: "
    fact += f"{quoted(data.row_names[row]) if data.row_names else 'one row'} alone holds "
    fact += (
        f"{found[worst][row]:.0%} of the variance of {quoted(worst)}, and may get its own cluster"
    )
    return [notice(fact, "unskew", True, purpose="to use a log scale", warns=True)]


def preprocessed(features: Sequence[Column], table: Original) -> Iterator[Message]:
    """How the columns were unskewed and their categories coded."""
    if (fitted := table.preprocessing) is None:
        return
    if logs := [table.names[j] for j in fitted.log_scales_]:
        yield notice(f"Put the strongly skewed {named(logs)} on a log scale before standardising")
    elif fitted.unskew:
        yield notice("Found no strongly skewed column, so the numbers were only standardised")
    if table.categories:
        mixed = ", and standardised the numbers" * (len(table.names) > len(table.categories))
        yield notice(f"Coded the categories of {named([*table.categories])}{mixed}")
    respelled = [
        f"{quoted(cell)} as {quoted(name)} in {quoted(column.name)}"
        for column in features
        if column.as_categories
        for cell, name in column.categories.respelled.items()
    ]
    if respelled:
        yield notice(f"Read {listed(respelled)}: they differ only in case, spaces or a full stop")
    if ticks := [column.name for column in features if column.as_ticks]:
        yield notice(f"Read an empty cell in {named(ticks)} as a box not ticked")
    if pools := _by_variable(fitted.pooled_):
        rule = f"one row, or under {RARE_SHARE:.0%} of them"
        yield notice(f"Pooled the rare categories ({rule}): {pools}")


def unseen(features: Sequence[Column]) -> Iterator[Message]:
    """The categories of new rows that the fitted rows did not have."""
    new = {c.name: c.categories.names[len(c.known) :] for c in features if c.as_categories}
    if words := _by_variable(new):
        yield notice(f"Counted as none of the fitted categories: {words}", warns=True)


def filled(
    features: Sequence[Column], gaps: NDArray[np.bool_], used: NDArray[np.bool_] | bool = True
) -> Iterator[Message]:
    """How many `gaps` the used rows had, and the words that were taken for gaps."""
    if not gaps.any():
        return
    counts = gaps.sum(axis=0)
    worst = np.argsort(-counts, stable=True)[: np.count_nonzero(counts)]
    where = listed([f"{counts[j]:,} in {quoted(features[j].name)}" for j in worst], most=5)
    share = float(f"{100 * gaps.mean():.2g}")
    fact = f"Filled {gaps.sum():,} of {gaps.size:,} cells ({share:g}%), in "
    fact += f"{gaps.any(axis=1).sum():,} of {len(gaps):,} rows, from the most similar rows: {where}"
    yield notice(fact, warns=True)
    numeric = [column for column in features if not column.as_categories]
    if words := [f"{quoted(tidy(w))} in {quoted(c.name)}" for c in numeric for w in c.strays(used)]:
        yield notice(f"Took {listed([*dict.fromkeys(words)], most=5)} for a gap", warns=True)


def _by_variable(categories: Mapping[str, Sequence[str]]) -> str:
    parts = [f"{named(words, 3)} in {quoted(name)}" for name, words in categories.items() if words]
    return "; ".join(parts[:5]) + f"; others in {len(parts) - 5} more columns" * (len(parts) > 5)
