"""What the generators share. All of it is private."""
