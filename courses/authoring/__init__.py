"""Writing an exercise: the forms, the previews, and what a worker checks before it is published."""
