"""Links as they are written for GitHub and Jupyter, made to work in the book."""

import re
from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote

_CODE_OR_LINK = re.compile(
    r"(?P<code>(`+).+?\2)|(?<!!)\[(?P<text>[^\[\]]+)\]\((?P<path>[^)#:\s]*)(#(?P<anchor>[^)\s]+))?\)",
    re.DOTALL,
)


def for_the_book(markdown: str, page: Path, pages: Collection[Path]) -> str:
    """A link to a file that is no page becomes plain text, or Sphinx would publish that file."""

    def mended(match: re.Match[str]) -> str:
        if match["code"]:
            return match[0]
        target = (page.parent / unquote(match["path"])).resolve() if match["path"] else page
        if target not in pages:
            return match["text"] if target.exists() else match[0]
        anchor = f"#{_slug(match['anchor'])}" if match["anchor"] else ""
        return f"[{match['text']}]({match['path']}{anchor})"

    return _CODE_OR_LINK.sub(mended, markdown)


def _slug(anchor: str) -> str:
    """Jupyter keeps a heading's capitals and punctuation; GitHub and the book do not."""
    return re.sub(r"[^\w-]", "", unquote(anchor).lower())
