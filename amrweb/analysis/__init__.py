"""Error analysis: a model version, an annotator or a file of predictions against a gold corpus."""
