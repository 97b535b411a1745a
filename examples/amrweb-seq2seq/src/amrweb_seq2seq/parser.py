"""A model that was trained to write a sentence's PENMAN. amrweb mends, aligns and scores what it writes."""

from collections.abc import Sequence
from typing import Self

import torch
from transformers import AutoModelForSeq2SeqLM, AutoTokenizer

from amrcore.errors import AmrError, ModelError
from amrcore.penman_parser import PenmanParser
from amrcore.sentence import Sentence
from amrweb_seq2seq import MODEL

MOST_TOKENS = 512


class Seq2SeqParser(PenmanParser):
    name = "seq2seq"

    def __init__(self, source: str) -> None:
        self.tokenizer = AutoTokenizer.from_pretrained(source)
        self.model = AutoModelForSeq2SeqLM.from_pretrained(source).to("cuda" if torch.cuda.is_available() else "cpu")

    @classmethod
    def load_shipped(cls) -> Self:
        if not MODEL:
            raise ModelError("Set SEQ2SEQ_MODEL to a model's folder, or to its name on the hub")
        return cls(MODEL)

    def penman_for(self, sentences: Sequence[Sentence]) -> list[str | AmrError]:
        inputs = self.tokenizer([sentence.text for sentence in sentences], padding=True, return_tensors="pt")
        if inputs["input_ids"].shape[1] > MOST_TOKENS:  # amrweb then tries the batch's sentences one at a time
            raise AmrError(f"The sentence has more than {MOST_TOKENS} subwords")
        outputs = self.model.generate(**inputs.to(self.model.device), max_new_tokens=MOST_TOKENS, do_sample=False)
        texts = self.tokenizer.batch_decode(outputs, skip_special_tokens=True)
        # Half a graph with its brackets closed would pass for a whole one.
        return [
            text if self.tokenizer.eos_token_id in output[1:] else AmrError("The model's graph never ended")
            for text, output in zip(texts, outputs, strict=True)
        ]
