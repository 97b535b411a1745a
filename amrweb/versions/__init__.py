"""Model versions: their rows and files, which one serves whom, and loading them in a worker."""
