"""Linear models and their training: AdaGrad with the perceptron loss, and minimum error rate training."""

from amrcore.learn._linear import AdaGrad, LinearModel, perceptron_gradient
from amrcore.learn._mert import NbestPool, mert

__all__ = ["AdaGrad", "LinearModel", "NbestPool", "mert", "perceptron_gradient"]
