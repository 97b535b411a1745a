"""What the editor asks for beside edits: completion, PropBank with examples, and the model's help."""
