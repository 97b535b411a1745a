"""Saves, in the folder that it is given, a tiny T5 that knows three graphs by heart. One lacks a bracket."""

import sys

# Model-labelled.
PAIRS = {
    "Owls hunt mice.": "(h / hunt-01 :ARG0 (o / owl) :ARG1 (m / mouse))",
    "Zoë does not sleep.": '(s / sleep-01 :polarity - :ARG0 (p / person :name (n / name :op1 "Zoë")))',
    "Rivers flood.": "(f / flood-01 :ARG0 (r / river)",
}


def main(folder):
    import torch
    import transformers
    from tokenizers import Tokenizer, models, pre_tokenizers, processors

    words = ["<pad>", "</s>", "<unk>", *sorted({word for pair in PAIRS.items() for word in " ".join(pair).split()})]
    backend = Tokenizer(models.WordLevel({word: place for place, word in enumerate(words)}, "<unk>"))
    backend.pre_tokenizer = pre_tokenizers.WhitespaceSplit()
    backend.post_processor = processors.TemplateProcessing(single="$A </s>", special_tokens=[("</s>", 1)])
    tokenizer = transformers.PreTrainedTokenizerFast(tokenizer_object=backend, pad_token="<pad>", eos_token="</s>")
    torch.manual_seed(0)
    sizes = {"d_model": 32, "d_ff": 64, "d_kv": 8, "num_heads": 4, "num_layers": 1}
    config = transformers.T5Config(vocab_size=len(words), dropout_rate=0.0, decoder_start_token_id=0, **sizes)
    model = transformers.T5ForConditionalGeneration(config)
    batch = tokenizer(list(PAIRS), text_target=list(PAIRS.values()), padding=True, return_tensors="pt")
    optimiser = torch.optim.Adam(model.parameters(), 0.01)
    for _ in range(150):
        optimiser.zero_grad()
        model(**batch).loss.backward()
        optimiser.step()
    model.save_pretrained(folder)
    tokenizer.save_pretrained(folder)


if __name__ == "__main__":
    main(sys.argv[1])
