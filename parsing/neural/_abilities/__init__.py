"""The two stages run on a given graph: `assistance` for the editor, `assessment`, and `learning` of lessons."""
