"""The Django app: courses, their exercises, and the life of a submission."""
