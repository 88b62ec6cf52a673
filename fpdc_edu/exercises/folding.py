"""Keeping a result out of sight until the learner has made a prediction."""

import html
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from io import StringIO
from typing import Any

_WIDGET = "application/vnd.jupyter.widget-view+json"


@contextmanager
def reveal() -> Iterator[None]:
    """Fold what a `with` block prints and draws under "Show the result", to open with a click.

    The fold is plain HTML, so it also works in a saved notebook and on a web page. Pictures and
    tables come first, and then the printed text. Outside Jupyter nothing is folded.

    Yields
    ------
    None
        Use it as `with reveal():`.

    Examples
    --------
    >>> with reveal():
    ...     print("the answer")
    the answer
    """
    from IPython.core.getipython import get_ipython
    from IPython.display import display
    from IPython.utils.capture import capture_output

    if get_ipython() is None:
        yield
        return
    printed = StringIO()
    with capture_output(stdout=False, stderr=False) as shown, redirect_stdout(printed):
        try:
            yield
        except BaseException:  # whoever is hunting the error needs what was printed before it
            print(printed.getvalue(), end="", file=sys.stderr)
            raise
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.show()
    # A progress bar has closed by now, and would leave only its first line of text.
    parts = [out.data for out in shown.outputs if set(out.data) != {_WIDGET, "text/plain"}]
    if text := printed.getvalue().rstrip():
        parts.append({"text/plain": text})
    fold = f"<details><summary>Show the result</summary>{''.join(map(_as_html, parts))}</details>"
    plain = "\n".join(part.get("text/plain", "") for part in parts)
    display({"text/html": fold, "text/plain": plain}, raw=True)  # type: ignore[no-untyped-call]


def _as_html(part: dict[str, Any]) -> str:
    if "image/png" in part:
        source = f"data:image/png;base64,{part['image/png'].strip()}"
        return f'<p><img alt="The picture that this cell draws when it is run" src="{source}"></p>'
    text = html.escape(part.get("text/plain", ""))
    return str(part.get("text/html", f'<pre style="text-align: left">{text}</pre>'))
