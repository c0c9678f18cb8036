"""The site's settings and processes, and the `cacao` command."""
