"""Training, which parsing never imports. `run` is the whole.

Data: `examples`, `cleaning`, `word_lists`, `gazetteers`, `frame_vectors`; for fine-tuning, `exceptions`, `rehearsal`.
In PyTorch: `pretrained`, `network`, `descriptions`, `schedule`, `batches`, `loss`, `optimisation`, `onnx`.
"""
