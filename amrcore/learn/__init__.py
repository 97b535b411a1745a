"""Linear models and their training: structured losses, AdaGrad, early stopping, and minimum error rate training."""

from amrcore.learn._arrays import ArrayAdaGrad
from amrcore.learn._linear import AdaGrad, LinearModel, perceptron_gradient
from amrcore.learn._losses import LOSSES, Loss
from amrcore.learn._mert import NbestPool, mert
from amrcore.learn._mira import mira
from amrcore.learn._stopping import EarlyStopping

__all__ = [
    "LOSSES",
    "AdaGrad",
    "ArrayAdaGrad",
    "EarlyStopping",
    "LinearModel",
    "Loss",
    "NbestPool",
    "mert",
    "mira",
    "perceptron_gradient",
]
