"""The site's settings and processes, and the `cacao` command."""

__version__ = "0.1.0"
