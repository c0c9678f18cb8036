"""Sheets and their rules, the grades that follow from them, and what staff do to those."""
