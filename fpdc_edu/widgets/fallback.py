"""The still that takes a widget's place wherever the widget is in the page but cannot run.

A front end that knows of widgets prefers one to the still in the same output, even if all it can
show is an error or a gap. So a second, hidden output follows. It appears unless the output before
it holds that still, or a widget whose script has found its kernel and marked it `fpdc-live`.
"""

from __future__ import annotations

# JupyterLab and nbconvert's default template, then the classic notebook's markup.
_OUTPUT = ":is(.jp-OutputArea-child, .output_area)"
_FALLBACK = f"{_OUTPUT}:has(> * > .fpdc-fallback)"
_FAILED = f"{_OUTPUT}:not(:has(.fpdc-live, .fpdc-still, > * > img))"
# The pause is for a widget that is only still loading.
_STYLE = f"""<style>
{_FALLBACK}, {_FAILED}:has(+ * > * > .fpdc-fallback) {{ display: none !important; }}
{_FAILED} + {_FALLBACK} {{ display: flex !important; animation: fpdc-pause 1.5s; }}
{_FAILED} + * .fpdc-fallback {{ display: block !important; }}
@keyframes fpdc-pause {{ from, to {{ visibility: hidden; }} }}
</style>"""
_ADVICE = (
    "A still: this widget is not running. Run its cell in Jupyter; "
    "if you have just installed fpdc_edu, reload the page first."
)


def fallback(still: str) -> str:
    """The second output, given the still as HTML."""
    advice = f'<p style="font-size: 12.5px; opacity: 0.75">{_ADVICE}</p>'
    return f'{_STYLE}<div class="fpdc-fallback" style="display: none">{still}{advice}</div>'
