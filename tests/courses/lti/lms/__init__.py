"""A loopback LMS, in a Moodle mode and a Canvas mode. It shares no code with the tool."""
