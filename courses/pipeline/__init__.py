"""An answer's way from the request that brings it to its stored result. See docs/running.md."""
