"""Backing a home up and restoring it. docs/backup.md describes the format."""
