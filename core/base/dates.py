"""The date of issue, which is the one thing in a document that does not come from its input."""

import datetime
import os

_MOST_DIGITS = 11  # more would pass the year 9999


def issued() -> datetime.date:
    """Return today's date, unless SOURCE_DATE_EPOCH fixes another, as for any reproducible build."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH", "")
    if seconds.isdecimal() and len(seconds) <= _MOST_DIGITS:
        return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC).date()
    return datetime.date.today()
