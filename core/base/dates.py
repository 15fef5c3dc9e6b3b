"""The one thing in a document that does not come from its input."""

import datetime
import os


def issued() -> datetime.date:
    """Today, unless SOURCE_DATE_EPOCH fixes it, as for any reproducible build."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH", "")
    if seconds.isdecimal() and len(seconds) < 12:
        return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC).date()
    return datetime.date.today()
