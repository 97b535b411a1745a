"""Finding sentences and graphs, and renaming a concept or a role across what was found."""
