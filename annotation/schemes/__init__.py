"""A corpus's own scheme and guidelines, the rolesets proposed for it, and what its language means for imports."""
