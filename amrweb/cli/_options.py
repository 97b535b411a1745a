"""Arguments and options that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from amrcore.errors import AmrError
from amrcore.formats import DOCUMENT_FORMATS, FORMATS, INPUT_FORMATS, WORD_GRAPH_FORMATS, TableOptions
from amrweb.engines import ENGINES, engine_names, engine_spec

_Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

INPUT_FILE = click.Path(exists=True, dir_okay=False, allow_dash=True)

file_argument = click.argument("file", type=INPUT_FILE)
model_option = click.option(
    "--model",
    metavar="DIR",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A model folder, in place of the shipped model.",
)
examples_option = click.option(
    "--examples",
    metavar="FILE",
    type=click.Path(exists=True, dir_okay=False),
    help="Finished graphs with their sentences. A language model is shown those most like each input.",
)


class _EngineChoice(click.ParamType):
    """Looks at the registry only when it is used. An engine that was left out says why."""

    name = "engine"

    def __init__(self, task: str) -> None:
        self._task = task

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        return f"[{'|'.join(engine_names(self._task))}]"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            return engine_spec(self._task, value).name
        except AmrError as error:
            self.fail(f"{error}.", param, ctx)


def engine_option(task: str) -> _Decorator:
    """``--engine``, with the task's engines to choose from."""
    default = next(spec.name for spec in ENGINES if spec.task == task)
    return click.option("--engine", type=_EngineChoice(task), help=f"By default the model's own, or {default}.")


def format_option(default: str | None = None, *, documents: bool = False) -> _Decorator:
    """``--to``, which is required where there is no default. ``documents`` adds their formats."""
    presence: dict[str, Any] = {"default": default, "show_default": True} if default else {"required": True}
    choice = click.Choice(
        (*FORMATS, *WORD_GRAPH_FORMATS, *(DOCUMENT_FORMATS if documents else ())), case_sensitive=False
    )
    return click.option("--to", "output_format", type=choice, help="The format to write.", **presence)


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The options that say how FILE is read, which the command gets together as ``table``."""

    @click.option(
        "--from",
        "input_format",
        type=click.Choice(INPUT_FORMATS, case_sensitive=False),
        help="FILE's format, which is otherwise detected. With it, standard input is answered line by line.",
    )
    @click.option("--text-column", metavar="C", help="A table's column of sentences. By default text or sentence.")
    @click.option("--id-column", metavar="C", help="A table's column of ids. By default id.")
    @click.option("--sheet", metavar="NAME", help="A workbook's sheet, if several might be meant.")
    @click.option("--header/--no-header", default=None, help="Whether a table has a header, if that is unclear.")
    @wraps(command)
    def gathered(
        *, input_format: str, text_column: str, id_column: str, sheet: str, header: bool | None, **others: Any
    ) -> Any:
        return command(table=TableOptions(input_format, text_column, id_column, sheet, header), **others)

    return gathered
