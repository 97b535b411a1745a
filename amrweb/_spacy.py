"""The spaCy component. spaCy imports this module for every pipeline, so the parser is imported only when it runs."""

# Annotations are not postponed here: spaCy 3.8.7 checks the factory's arguments by them.
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.tokens import Doc, Span, Token

if TYPE_CHECKING:
    from amrcore.record import Record


class AmrComponent:
    """Gives each sentence its record, aligned to spaCy's tokens. It finds the sentences if no other component has."""

    def __init__(self, engine: str | None, model: str | None, wiki: bool) -> None:
        self._options: dict[str, Any] = {"engine": engine, "model": model, "wiki": wiki}
        self._parse([])  # a wrong engine or model is refused at once

    def __call__(self, doc: Doc) -> Doc:
        from amrcore.record import Record
        from amrweb._library import sentence_spans

        spans = list(sentence_spans(doc))
        if not doc.has_annotation("SENT_START"):
            starts = {span.start for span in spans}
            for token in doc:
                token.is_sent_start = token.i in starts
        for span, result in zip(spans, self._parse(spans), strict=True):
            # Plain data is saved with a document, and crosses between spaCy's processes.
            span._.amr_data = result.to_dict() if isinstance(result, Record) else {"error": str(result)}
        return doc

    def _parse(self, spans: list[Span]) -> list[Any]:
        from amrweb._library import parse

        return parse(spans, **self._options)


@Language.factory("amrweb", default_config={"engine": None, "model": None, "wiki": False})
def make_component(nlp: Language, name: str, engine: str | None, model: str | None, wiki: bool) -> AmrComponent:
    """The entry point in the group ``spacy_factories``."""
    return AmrComponent(engine, model, wiki)


def _record(span: Span) -> "Record | None":
    """Tokens may have been merged since the parse, so the alignments are moved to those of now."""
    from amrcore.record import Record
    from amrweb._library import on_tokens, sentence_of

    if "penman" not in (stored := span._.amr_data or {}):
        return None
    record = Record.from_dict(_as_lists(stored))
    return record if record.kind.has_own_tokens else on_tokens(record, sentence_of(span))


def _as_lists(value: Any) -> Any:
    """spaCy reads saved lists back as tuples."""
    if isinstance(value, dict):
        return {key: _as_lists(each) for key, each in value.items()}
    return [_as_lists(each) for each in value] if isinstance(value, list | tuple) else value


def _nodes(token: Token) -> list[str]:
    if not token.doc.has_annotation("SENT_START") or (record := _record(token.sent)) is None:
        return []
    start, tokens = token.idx - token.sent.start_char, record.require_sentence().tokens
    spans = (span for span in record.concept_spans if any(tokens[index].start == start for index in span.tokens))
    return [node for span in spans for node in span.nodes]


def _records(doc: Doc) -> "list[Record | None]":
    return [_record(span) for span in doc.sents] if doc.has_annotation("SENT_START") else []


Span.set_extension("amr_data", default=None, force=True)
Span.set_extension("amr", getter=_record, force=True)
Span.set_extension("amr_error", getter=lambda span: (span._.amr_data or {}).get("error"), force=True)
Doc.set_extension("amrs", getter=_records, force=True)
Token.set_extension("amr_nodes", getter=_nodes, force=True)
