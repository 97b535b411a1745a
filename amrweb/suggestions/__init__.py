"""What joins corpora to parsers: making suggestions."""
