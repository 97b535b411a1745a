"""What the neural engines share.

To run a model: `subwords` opens its tokenizer, and `sessions` its ONNX graphs, whose file format is in `onnx_format`.
To train one, with the ``train`` extra: `descent` is the loop, and `onnx` writes the graphs and reads their weights.
"""
