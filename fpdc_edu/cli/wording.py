"""The library's messages name Python arguments. These are the same messages with flags."""

import re

from fpdc_edu.cli.arguments import DECIMAL_NAMES, SEPARATOR_NAMES
from fpdc_edu.messages import Advice, Either, Option, typed, worded

_FLAGS = {"n_clusters": "-k", "n_factors": "--factors", "random_state": "--seed"}


def with_flags(problem: object) -> str:
    """A message, or the error or warning that holds one, as the command words it."""
    return worded(problem, _spelled)


def _spelled(part: Option | Either) -> str:
    if isinstance(part, Either):
        return part.command
    flags = " or ".join(_flag(part.name, value) for value in part.values)
    return f"pass {flags}" if isinstance(part, Advice) else flags


def _flag(argument: str, value: object) -> str:
    flag = _FLAGS.get(argument, "--" + argument.replace("_", "-"))
    if isinstance(value, bool):
        return flag if value else f"--no-{flag[2:]}"
    # Words for the punctuation, which every shell quotes differently.
    names = {"separator": SEPARATOR_NAMES, "decimal": DECIMAL_NAMES}.get(argument, {})
    known = {character: name for name, character in names.items()}
    words = [known.get(word, word) for word in typed(value)]
    return " ".join([flag, *(w if re.fullmatch(r"[\w.=-]+", w) else f'"{w}"' for w in words)])
