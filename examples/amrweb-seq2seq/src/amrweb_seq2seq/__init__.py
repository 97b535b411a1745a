"""Adds the parser ``seq2seq``. SEQ2SEQ_MODEL names its model: a folder, or a name on the Hugging Face hub.

amrweb imports this module whenever it lists its engines, so the slow imports are in ``parser``.
"""

import os

from amrcore.registry import EngineSpec

MODEL = os.environ.get("SEQ2SEQ_MODEL", "")

# With another revision, the earlier model's suggestions count as stale.
SPEC = EngineSpec("parse", "seq2seq", "Text to PENMAN", "amrweb_seq2seq.parser:Seq2SeqParser", revision=MODEL)
