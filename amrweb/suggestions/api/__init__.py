"""The routes of lessons, propagations and the consistency check."""
