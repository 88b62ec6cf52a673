"""From a text file's bytes to its text."""

import codecs
import re
from itertools import islice

import charset_normalizer

from fpdc_edu.messages import Message, notice
from fpdc_edu.tables.errors import TableError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "cp1252"
_LATIN_PAGES = ["cp1250", "cp1254", "cp1257", "mac_roman"]
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950"]
# What other pages look like when read as Western: a symbol or a capital inside a word.
_NOT_WESTERN = re.compile(r"\ufffd|[a-z][ŽŸŠŒˆ‡ƒ§¹¾¿]|[a-ln-z]³|[£¥¯¼ª¹³¾][a-z]{2}")


def decode(content: bytes, encoding: str | None) -> tuple[str, list[Message]]:
    """The text, and a notice if its encoding had to be guessed."""
    encoding = encoding or _marked_encoding(content)
    if encoding:
        return _decode_as(content, encoding), []
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", content[:1000])) > 0.08 * len(content[:1000]) + 8:
        raise TableError("The file is neither text nor an .xlsx workbook: save it as CSV or .xlsx")
    text = content.removeprefix(codecs.BOM_UTF8).decode("utf-8", "surrogateescape")
    if text.isascii() or not (stray_bytes := len(re.findall("[\udc80-\udcff]", text))):
        return text, []
    if len(re.findall("[\x80-\ud7ff]", text)) > 2 * stray_bytes:
        fact = f"The file is UTF-8 but for {stray_bytes} byte(s), which were read as {_WESTERN}"
        return re.sub("[\udc80-\udcff]", _as_western, text), [notice(fact)]
    guess = _code_page(content)
    others = [page for page in (_WESTERN, "cp1250", "cp1251") if page != guess][:2]
    fact, purpose = f"The file is not UTF-8 and was read as {guess}", "if names look wrong"
    doubt = notice(fact, "encoding", *others, purpose=f"or the like {purpose}")
    return content.decode(guess, "replace"), [doubt]


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits and separators in UTF-16 have a zero in every other byte.
    even, odd = content[:1000:2], content[1:1000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except LookupError:
        fact = f"There is no text encoding called {encoding!r}"
    except UnicodeError:
        fact = f"The file is not valid {encoding}"
    raise TableError(fact, "encoding", "utf-8", _WESTERN, purpose="or whichever it was saved in")


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode(_WESTERN, "replace")


def _code_page(content: bytes) -> str:
    """The likeliest code page, judged on the words that are not ASCII: numbers would drown them."""
    lines = islice((line for line in content.splitlines() if not line.isascii()), 1000)
    cells = dict.fromkeys(re.split(rb'[\t,;"]+', b",".join(lines)))
    sample = b" ".join(cell for cell in cells if not cell.isascii())
    # A Latin alphabet has an accent here and there; other scripts have whole words of high bytes.
    in_long_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    latin = in_long_runs < len(re.findall(rb"[\x80-\xff]", sample)) / 3
    # A few words cannot tell the Latin pages apart, and the Western one is much the commonest.
    if latin and not _NOT_WESTERN.search(sample.decode(_WESTERN, "replace")):
        return _WESTERN
    pages = _LATIN_PAGES if latin else _OTHER_PAGES
    best = charset_normalizer.from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else _WESTERN
