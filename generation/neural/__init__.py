"""A small T5 (Raffel et al. 2020), fine-tuned to turn a linearised graph into its sentence.

Reading order:

- A sentence from end to end: `_engine`, `_model`, `_splitting`, `_linearising`, `_vocabulary`.
- Taught words: `_wording`, `_uses`.
- Decoding: `_search`, `_runtime`, `_positions`.
- Training data: `_sentences`, `_rehearsal`, `_schedule`.
- Training, in PyTorch: `_settings`, `_training`, `_pretrained`, `_network`, `_loss`, `_onnx`.
"""

from generation.neural._engine import NeuralGenerator

__all__ = ["NeuralGenerator"]
