"""`fpdc-edu run`: read a table, cluster it, report, and write the files asked for."""

import signal
import sys
import threading
import warnings
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fpdc_edu.cli.console import complain, say
from fpdc_edu.cli.model import check_flags, estimator
from fpdc_edu.cli.report import report
from fpdc_edu.cli.wording import with_flags
from fpdc_edu.datasets import Dataset
from fpdc_edu.files import check_writable, same_file
from fpdc_edu.messages import untyped
from fpdc_edu.method import CollapseWarning, ConvergenceWarning
from fpdc_edu.tables import TableWarning, read_table, write_results


def run(options: Namespace) -> None:
    _check(options)
    with _plain_messages(), _tidy_termination():
        data = _read(options)
        model, choice = estimator(options, data)
        model.fit(data)
        probabilities = model.predict_proba(data)
        unwritten = None
        # Saved before the report, so that a reader who closes the pipe early still gets it.
        try:
            if options.csv:
                write_results(options.csv, data, probabilities)
        except OSError as error:  # The work is done, so it is still shown.
            unwritten = error
        for line in report(data, model, probabilities, options, choice):
            say(line)
        if options.csv and not unwritten:
            say(f"Wrote {options.csv}")
        if options.html:
            from fpdc_edu.widgets import play  # slow to load, and needed only here

            play(model.states_).save(options.html)
            say(f"Wrote {options.html}")
        if unwritten:
            raise unwritten


def _check(options: Namespace) -> None:
    """Every mistake that shows before the file is read."""
    check_flags(options)
    taken = {"the input file": Path(options.file).expanduser()}
    for flag, path, suffixes in (
        ("--csv", options.csv, (".csv", ".txt", "")),
        ("--html", options.html, (".html",)),
    ):
        if path is None:
            continue
        target = check_writable(path)
        for role, other in taken.items():
            if same_file(target, other):
                raise ValueError(f"{flag} {path} would overwrite {role}: choose another name.")
        if Path(path).suffix.lower() not in suffixes:
            raise ValueError(f"{flag} needs a name that ends in {suffixes[0]}, not {path}.")
        taken[f"the {flag} file"] = target


def _read(options: Namespace) -> Dataset:
    data = read_table(
        options.file,
        options.label,
        columns=options.columns,
        keep=options.keep or (),
        drop=options.drop or (),
        categories=False if options.categories is None else options.categories,
        missing=options.missing,
        na_values=untyped(options.na_values or ()),
        standardize=options.standardize,
        unskew=options.unskew,
        sheet=options.sheet,
        header_row=options.header_row,
        separator=options.separator,
        decimal=options.decimal,
        encoding=options.encoding,
    )
    for notice in data._messages():
        complain(f"{'Warning' if notice.warns else 'Note'}: {with_flags(notice)}")
    return data


@contextmanager
def _plain_messages() -> Iterator[None]:
    """Warnings as single lines without source code; flags in them and in errors."""

    def show(message: Warning | str, *_where: object, **_how: object) -> None:
        complain(f"Warning: {with_flags(message)}")

    with warnings.catch_warnings():
        warnings.simplefilter("default", CollapseWarning)
        warnings.simplefilter("default", ConvergenceWarning)
        warnings.simplefilter("ignore", TableWarning)  # They are printed with the other notices.
        warnings.showwarning = show
        try:
            yield
        except ValueError as error:
            raise ValueError(with_flags(error)) from error


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """Make `kill` unwind as Ctrl-C does, so that an unfinished file is removed."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
