"""What an engine may offer beyond running on a batch."""
