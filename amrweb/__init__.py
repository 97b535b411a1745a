"""Parse English to Abstract Meaning Representation and generate English back."""
