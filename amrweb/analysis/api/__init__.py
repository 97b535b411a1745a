"""The routes of error analysis."""
