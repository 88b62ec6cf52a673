"""The library's messages name Python arguments. These are the same messages with flags."""

import re

from fpdc_edu.cli.arguments import DECIMAL_NAMES, SEPARATOR_NAMES
from fpdc_edu.datasets.tables.messages import Message, TableError

_REWORDINGS = {
    r"\bn_clusters=": "-k ",
    r"(?<=but )X (?=has|varies)": "the table ",
    r"^X (?=has|varies)": "The table ",
    r" \(n_samples=\d+\)": "",
    r"max_iter=(?=\d)": "its ",
    r"\b(fuzziness|shape)='?([\w.]*\w)'?": r"--\1 \2",
    r"\b(whiten|unskew|standardize)=True": r"--\1",
    r"\bn_factors=\[?(\d+)[\d, ]*\]": r"--factors \1",
    r"(?<=Use )FPDC|(?<=Try )FPDC(?=,)|(?<=or )FPDC(?=,)": "--method fpdc",
    r"another start(?: or other options)?": "another --seed",
    r"so try larger ones too": "so try a larger -k too",
    r"Raise max_iter or tol": "Try fewer clusters",
}


def with_flags(problem: Message | Exception | str) -> str:
    if isinstance(problem, Message):
        return problem.spelled(_flag)
    if isinstance(problem, TableError):
        return problem.message.spelled(_flag)
    text = str(problem)
    for pattern, wording in _REWORDINGS.items():
        text = re.sub(pattern, wording, text)
    return text


def _flag(argument: str, value: object) -> str:
    flag = "--" + argument.replace("_", "-")
    if value is True:
        return flag
    # Words for the punctuation, which every shell quotes differently.
    names = {"separator": SEPARATOR_NAMES, "decimal": DECIMAL_NAMES}.get(argument, {})
    words = {character: name for name, character in names.items()}
    values = [
        words.get(str(one), str(one)) for one in (value if isinstance(value, list) else [value])
    ]
    return " ".join(
        [flag, *(one if re.fullmatch(r"[\w.]+", one) else f'"{one}"' for one in values)]
    )
