#!/usr/bin/env python3
"""The `cacao` command, in a checkout."""

from cacao.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
