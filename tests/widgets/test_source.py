"""Showing source in a lesson."""

import fpdc_edu as fe


def test_a_brief_source_loses_only_the_rest_of_each_docstring():
    shown = fe.textbook.weighted_means, fe.textbook.pdc, fe.textbook.settled
    whole, brief = (fe.show_source(*shown, brief=flag).data for flag in (False, True))
    start = whole.index("\n\n    Parameters")
    assert brief == whole[:start] + whole[whole.index('"""', start) :]
