"""In the log, a traceback means a bug."""

import logging


class BriefRefusals(logging.Filter):
    """Django adds one to some of the requests that it refuses, such as a student's for a page of the staff."""

    def filter(self, record: logging.LogRecord) -> bool:
        if getattr(record, "status_code", 500) < 500:
            record.exc_info = None
        return True
