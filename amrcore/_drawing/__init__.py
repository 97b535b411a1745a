"""What every picture of a graph needs: one look, safe labels, and layout in bounded time.

`_drawing` says what to draw, and `_layout` has Graphviz lay it out. Graphviz's Linux wheel needs glib, X11 and expat;
where it cannot be loaded, `_layers` places the parts and `_svg` writes them as Graphviz would.
"""

from amrcore._drawing._drawing import MUTED, Drawing, printable
from amrcore._drawing._layout import lay_out

__all__ = ["MUTED", "Drawing", "lay_out", "printable"]
