"""The routes of retraining."""
