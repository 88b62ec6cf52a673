"""Showing the package's own code in a lesson."""

from __future__ import annotations

import inspect
import re
import textwrap
from typing import Any

from IPython.display import Markdown

_DOCSTRING = re.compile(r'^( *"""(?:(?!""").)+)\n[\s\S]*?"""', re.MULTILINE)


def show_source(*objects: Any, brief: bool = False) -> Markdown:
    """Show the source of functions or classes as it stands, so that no lesson holds a copy.

    Parameters
    ----------
    *objects : function or class
        What to show, one under another.
    brief : bool
        Keep only the first line of each docstring.

    Returns
    -------
    IPython.display.Markdown
        In a notebook, it shows as highlighted code.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> "yield" in show_source(fe.textbook.pdc, brief=True).data
    True
    """
    code = "\n\n".join(textwrap.dedent(inspect.getsource(thing)) for thing in objects)
    if brief:
        code = _DOCSTRING.sub(r'\1"""', code)
    return Markdown(f"````python\n{code}````")  # type: ignore[no-untyped-call]
