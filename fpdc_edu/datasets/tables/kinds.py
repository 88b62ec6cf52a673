"""What a column can turn out to be. Each value is how a notice describes it."""

from enum import Enum


class Kind(Enum):
    MEASUREMENT = "measurements"
    CATEGORIES = "categories"
    TICKS = "tick boxes"
    ROW_NUMBERS = "row numbers"
    COUNTER = "a counter"
    ID = "an ID"
    DATES = "dates"
    SURVEY_TOOL = "from the survey tool"
    TEXT = "text"
    MOSTLY_TEXT = "more text than numbers"
    EMPTY = "empty"
    MOSTLY_EMPTY = "mostly empty"
