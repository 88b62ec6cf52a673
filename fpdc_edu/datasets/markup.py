"""HTML in which a user's text stays text."""

from collections.abc import Iterable, Sequence
from html import escape


def tagged(tag: str, items: Iterable[object]) -> str:
    return "".join(f"<{tag}>{escape(str(item))}</{tag}>" for item in items)


def html_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """The first cell of each row is its heading."""
    body = "".join(f"<tr>{tagged('th', row[:1])}{tagged('td', row[1:])}</tr>" for row in rows)
    return (
        '<table style="border-collapse: separate; border-spacing: 1em 0">'
        f"<thead><tr>{tagged('th', header)}</tr></thead><tbody>{body}</tbody></table>"
    )


def untypeset(html: str) -> str:
    """The two classes stop MathJax from typesetting a name with dollar signs in it."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
