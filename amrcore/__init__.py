"""The library that all else stands on. No Django.

- Values: `graph`, `graph_kind`, `layout`, `sentence`, `alignment`, `record`, `word_graph`, `document`, `errors`.
- Files: `formats`, `open_data`, `home`, `disk_map`.
- Language: `english`, `language`, `ngram`.
- What a right graph is: `scheme`, `inventory`, `frames`, `check`, `completion`.
- Working on graphs: `edit`, `pattern`, `difference`, `similarity`, `consistency`, `draw`.
- Engines: `engine`, `abilities`, `registry`, `remote`, `penman_parser`, `contract`, `model_folder`, `settings`.
- Training and aligning: `learn`, `align`.
- Judging them: `score`, `analysis`, `calibration`, `usefulness`.

`assistance`, `introspection` and `tracing` are older names for parts of `abilities`.
docs/architecture.md has the private packages.
"""

__all__: list[str] = []
