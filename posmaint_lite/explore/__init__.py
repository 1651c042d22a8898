"""The interactive figures: one module a lesson, each with its `FIGURES` in teaching order."""
