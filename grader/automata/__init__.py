"""Automata, and one algorithm a file."""
