"""The version has one source."""

import re

from helpers import ROOT

import fpdc_edu as fe
from fpdc_edu.cli import main


def test_the_command_and_the_citation_give_the_packages_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"{fe.__version__}\n"
    citation = (ROOT / "CITATION.cff").read_text("utf-8")
    assert re.findall(r"^version: (.+)", citation, re.MULTILINE) == [fe.__version__]
