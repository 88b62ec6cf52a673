"""The command's flags."""

import argparse
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NoReturn

from fpdc_edu._version import __version__
from fpdc_edu.cli.console import complain

DEFAULT_FOLDER = "fpdc-lessons"
SEPARATOR_NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}
DECIMAL_NAMES = {"point": ".", "comma": ","}
_FIRST_FLAGS = (
    *("--help", "--clusters", "--label", "--method", "--factors", "--standardize", "--standardise"),
    *("--seed", "--csv", "--html", "--columns", "--keep", "--drop", "--sheet", "--header-row"),
    *("--separator", "--decimal", "--encoding"),
)
_SECOND_FLAGS = ("--fuzziness", "--shape", "--whiten", "--no-whiten", "--categories", "--missing")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        complain(f"Error: {message}. See '{self.prog} --help'.")
        raise SystemExit(2)


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="fpdc-edu", description="Learn and use Factor PD-clustering.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True, metavar="lab | run")
    commands.add_parser(
        "lab",
        help="open the lessons in JupyterLab",
        usage="%(prog)s [FOLDER] [JupyterLab's flags]",
        description=f"Copy the lessons into FOLDER (default: ./{DEFAULT_FOLDER}), and start "
        "JupyterLab on the tour. Lessons whose text and code you have not changed are brought up "
        "to date; a newer version of one that you have changed is put beside it, as "
        "NAME.new.ipynb. Flags such as --no-browser and --port go to JupyterLab.",
        allow_abbrev=False,
    )
    run = commands.add_parser(
        "run",
        help="cluster the rows of a table",
        usage="%(prog)s FILE -k K [flags]",
        description="Cluster the rows of a CSV, TSV, text, ARFF or .xlsx file.",
    )
    _add_run_flags(run)
    if argv and argv[0] == "run":
        argv = list(map(_unabbreviated, argv))
    options, options_left = parser.parse_known_args(argv or ["--help"])
    if options.command == "lab":
        options.rest = options_left
        return options
    options = parser.parse_args(argv)
    if options.file is None and options.categories:  # as in `run --categories survey.csv -k 3`
        options.file = options.categories.pop()
    if options.file is None:
        run.error("the following arguments are required: FILE")
    return options


def _unabbreviated(word: str) -> str:
    """The released flag that `word` is short for, whatever flags have joined it since."""
    start, equals, value = word.partition("=")
    for released in (_FIRST_FLAGS, _FIRST_FLAGS + _SECOND_FLAGS):
        if len(meant := [flag for flag in released if flag.startswith(start)]) == 1:
            return meant[0] + equals + value
    return word


def _add_run_flags(run: argparse.ArgumentParser) -> None:
    add = run.add_argument
    add("file", nargs="?", metavar="FILE", help="the table: a row for each thing to cluster")
    add(
        "-k",
        "--clusters",
        type=_clusters,
        required=True,
        metavar="K",
        help="how many clusters, or auto to compare 2 to 8 and show the evidence",
    )
    add("--label", metavar="COLUMN", help="known groups: compared with the result, never clustered")
    add(
        "--method",
        type=str.lower,
        choices=["fpdc", "pdc", "adaptive"],
        default="fpdc",
        help="adaptive is FPDC with whitening, shapes and sizes (default: fpdc)",
    )
    add(
        "--factors",
        type=_factors,
        metavar="Q",
        help="how many factors, or a share to explain such as 0.9 (default: about K)",
    )
    add(
        "--fuzziness",
        type=_fuzziness,
        metavar="M",
        help="above 1; lower is firmer (the paper's: 2)",
    )
    add(
        "--shape",
        type=str.lower,
        choices=["round", "gaussian", "student"],
        help="round clusters, ellipses, or ellipses that resist outliers",
    )
    add(
        "--whiten",
        action=argparse.BooleanOptionalAction,
        help="choose factors that separate the clusters, not those that vary most",
    )
    add("--standardize", "--standardise", action="store_true", help="give all columns one scale")
    add("--unskew", action="store_true", help="standardize, with skewed columns on a log scale")
    add(
        "--categories",
        nargs="*",
        action="extend",
        metavar="COLUMN",
        help="cluster text and true/false columns too, and any columns of codes named here",
    )
    add(
        "--missing",
        type=str.lower,
        choices=["fill", "drop"],
        help="fill gaps from similar rows, or leave their rows out (default: drop, up to half)",
    )
    add(
        "--na-values",
        nargs="+",
        action="extend",
        metavar="CODE",
        help="more numbers or words that stand for a gap: 99, or age=99 for one column",
    )
    add("--assess", action="store_true", help="test whether the clusters are really there")
    add("--seed", type=_whole(0), default=0, help="fixes the random starts (default: 0)")
    add("--csv", metavar="OUT", help="write every row with its cluster, probabilities and dbs")
    add("--html", metavar="OUT", help="write a page that plays the run step by step")

    add = run.add_argument_group("reading the file (detected unless given)").add_argument
    for flag, meaning in {
        "--columns": "cluster these columns only",
        "--keep": "cluster these too, though they would be set aside",
        "--drop": "do not cluster these",
    }.items():
        add(flag, nargs="+", action="extend", metavar="COLUMN", help=meaning)
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--header-row", type=_whole(0), metavar="N", help="the row of names, from 1; 0 for none")
    add(
        "--separator",
        type=_character(SEPARATOR_NAMES | {r"\t": "\t"}),
        metavar="NAME",
        help="comma, semicolon, tab, space, or any one character",
    )
    add("--decimal", type=_character(DECIMAL_NAMES), metavar="NAME", help="point or comma")
    add("--encoding", metavar="NAME", help="such as cp1250")


def _whole(minimum: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not text.isdecimal() or int(text) < minimum:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of {minimum} or more")
        return int(text)

    return convert


def _clusters(text: str) -> int | str:
    if text.lower() == "auto":
        return "auto"
    try:
        return _whole(1)(text)
    except argparse.ArgumentTypeError as error:
        raise argparse.ArgumentTypeError(f"{error}, nor auto") from None


def _fuzziness(text: str) -> float:
    with suppress(ValueError):
        if 1 < (number := float(text.replace(",", "."))) < math.inf:
            return number
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 1, such as 1.5")


def _factors(text: str) -> int | float:
    if text.isdecimal() and int(text) > 0:
        return int(text)
    if text.replace(".", "", 1).isdecimal() and 0 < float(text) < 1:
        return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is neither a count such as 2 nor a share below 1")


def _character(names: dict[str, str]) -> Callable[[str], str]:
    return lambda text: names.get(text.lower(), text)
