"""Turning the grader's exercises, answers and results into parts of pages."""
