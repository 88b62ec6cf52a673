"""What survey tools add to an export: columns of their own, and more rows of headings."""

import re
from collections.abc import Iterable

from fpdc_edu.datasets.tables.grid import Grid

# For each tool: the headings that give it away, and the others that it adds. "Status" and
# "Progress" are ordinary names in any other table.
_TOOLS = {
    "Qualtrics": (
        "responseid startdate",
        "enddate status ipaddress progress durationinseconds finished recordeddate userlanguage "
        "recipientlastname recipientfirstname recipientemail externalreference distributionchannel "
        "externaldatareference locationlatitude locationlongitude responsetype qrecaptchascore",
    ),
    "SurveyMonkey": (
        "respondentid collectorid",
        "startdate enddate ipaddress emailaddress firstname lastname customdata1",
    ),
    "LimeSurvey": (
        "submitdate lastpage",
        "startlanguage seed token startdate datestamp ipaddr refurl interviewtime",
    ),
    "Microsoft Forms": ("id starttime completiontime email", "name lastmodifiedtime"),
}


def tool_headings(headings: Iterable[str]) -> set[str]:
    """The headings that a survey tool wrote; none if the table is no such export."""
    keys = {heading: re.sub(r"[\W_]", "", heading.casefold()) for heading in headings}
    present = set(keys.values())
    for telling, others in _TOOLS.values():
        if present.issuperset(telling.split()):
            own = {*telling.split(), *others.split()}
            return {heading for heading, key in keys.items() if key in own}
    return set()


def more_header_rows(grid: Grid, header: int) -> list[int]:
    """The rows of question texts and import keys between a survey's header and its answers."""
    headings = grid.row(header)
    own = tool_headings(headings)
    extra = []
    for row in [row for row in grid.lengths if row > header][:2]:
        cells = (cell for name, cell in zip(headings, grid.row(row), strict=True) if name in own)
        # An answer has a date, a duration or a number of some kind in the tool's columns.
        if not own or any(cell.strip()[:1].isdigit() for cell in cells):
            break
        extra.append(row)
    return extra
