"""Ways to look at a corpus, and to write a small file for one."""

from annotation.imports.tally import COUNTS


def counts(result):
    """The counts that are not 0."""
    return {name: result[name] for name in COUNTS if result[name]}


def amr(*records):
    """A file from texts such as "Owls hunt.=owl", where the graph is one concept."""
    pairs = (record.split("=") for record in records)
    return "".join(f"# ::snt {text}\n(x / {concept})\n\n" for text, concept in pairs)


def concepts(corpus):
    return [each.current and each.current.record().graph.nodes[0].label for each in corpus.sentences.all()]


def what_counts(corpus):
    """All that a user would call the corpus's content, less its history."""

    def described(revision):
        return revision and (revision.annotation.annotator_id, revision.state, revision.record(), revision.version_id)

    return [
        (
            (each.position, each.identifier, each.text, each.metadata, each.state, each.error, each.usefulness),
            described(each.current),
            {own.annotator_id: (described(own.head), described(own.submitted)) for own in each.annotations.all()},
        )
        for each in corpus.sentences.all()
    ]
