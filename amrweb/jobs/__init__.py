"""Work that runs in a worker. A job is a row, and a message carries only its id."""
