"""Retraining on corrected sentences, and the model versions that come of it."""
