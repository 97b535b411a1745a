"""Graphs as JSON: what the API shows and the database stores."""
