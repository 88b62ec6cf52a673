"""The columns that survey tools add to an export. Only their names tell them from answers."""

import re
from collections.abc import Iterable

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
