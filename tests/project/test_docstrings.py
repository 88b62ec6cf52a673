"""Every public name has a full numpydoc docstring. Their examples run as doctests."""

import inspect
import re

import pytest
from public_names import everything, faults

import fpdc_edu as fe

# numpydoc looks at every attribute of a widget's class, the deprecated ones too.
pytestmark = pytest.mark.filterwarnings("ignore:Widget.*deprecated")


def test_each_name_has_one_place_in_the_reference():
    assert len(set(everything())) == len(everything())


@pytest.mark.parametrize("name", everything())
def test_a_public_name_is_fully_documented(name):
    assert faults(name) == []


@pytest.mark.parametrize(
    ("pattern", "planted", "fault"),
    [
        (r"Parameters\n-+", "Notes\n-----", "PR01"),
        (r"Returns\n-+", "Notes\n-----", "RT01"),
        (r"Examples\n-+", "Notes\n-----", "EX01"),
        (r"(?=Parameters\n)", "It is |x|.\n\n", "reST"),
    ],
)
def test_a_planted_fault_is_found(pattern, planted, fault, monkeypatch):
    monkeypatch.setattr(fe.dbs, "__doc__", re.sub(pattern, planted, inspect.getdoc(fe.dbs)))
    assert any(f"fpdc_edu.dbs: {fault}" in found for found in faults("fpdc_edu.dbs"))
