"""Django's own runs the year into the hour."""

DATETIME_FORMAT = "j F Y à H:i"
