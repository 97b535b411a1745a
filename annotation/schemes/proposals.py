"""Rolesets that annotators propose, and managers accept or decline."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404

from amrcore.errors import InputError
from amrcore.graph import strip_sense
from amrcore.scheme import Definition, Roleset, definition_from_table
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from annotation.access import blind_sentences
from annotation.models import Corpus, Sentence
from annotation.schemes.loading import scheme_of
from annotation.schemes.models import Proposal, ProposalState
from annotation.schemes.revising import locked, revise
from annotation.team.looks import note_looks


def visible_proposals(user: User) -> QuerySet[Proposal]:
    """A proposal tells how its author read its sentence, so it is hidden from those to whom that is blind."""
    unhidden = Q(author=user) | ~Exists(blind_sentences(user).filter(pk=OuterRef("sentence")))
    proposals = Proposal.objects.filter(unhidden, corpus__in=Corpus.objects.open_to(user))
    return proposals.select_related("author", "decider", "sentence")


def shown_to(user: User, proposals: Iterable[Proposal]) -> list[Proposal]:
    """Note that the user is given these, as part of colleagues' work on their sentences."""
    shown = list(proposals)
    note_looks(user, {each.sentence_id for each in shown if each.sentence_id and each.author_id != user.pk})
    return shown


@transaction.atomic
def propose(corpus: Corpus, user: User, sentence: Sentence | None, asked: Json) -> Proposal:
    """Add a proposal. It takes the place of its author's open one of that name, so asking twice makes one."""
    corpus = locked(corpus)
    name, roleset = _checked(asked)
    if scheme_of(corpus).frames.get(name) == roleset.roles and not roleset.description:
        raise Conflict(f"The scheme has {name} with these roles already")
    own = corpus.proposals.filter(author=user, name=name, state=ProposalState.OPEN).first()
    if own and own.sentence == sentence and (own.description, dict(own.roles)) == (roleset.description, roleset.roles):
        return own
    # A new row, so that a manager who has the old one on the screen cannot accept what they have not seen.
    if own:
        own.delete()
    roles = list(roleset.roles.items())
    return corpus.proposals.create(
        author=user, sentence=sentence, name=name, description=roleset.description, roles=roles
    )


@transaction.atomic
def decide(proposal: Proposal, user: User, asked: Json) -> Proposal:
    """Decline a proposal, or add its roleset to the scheme, as the manager may have amended it."""
    corpus = locked(proposal.corpus)
    proposal = get_object_or_404(Proposal, pk=proposal.pk)
    if proposal.state != ProposalState.OPEN:
        if (proposal.state, proposal.decider) == (asked["state"], user):
            return proposal
        raise Conflict(f"{proposal.decider or 'A manager'} has {proposal.state} this proposal already")
    if asked["state"] == ProposalState.ACCEPTED:
        proposed = {"name": proposal.name, "description": proposal.description, "roles": dict(proposal.roles)}
        name, roleset = _checked(proposed | asked)
        if scheme_of(corpus).frames.get(name, roleset.roles) != roleset.roles and not asked["replace"]:
            raise Conflict(f"The scheme has another {name}: give this one another number, or choose to replace it")
        revise(corpus, user, lambda additions: additions.followed_by(Definition(rolesets={name: roleset})))
        proposal.name, proposal.description, proposal.roles = name, roleset.description, list(roleset.roles.items())
    proposal.state, proposal.decider, proposal.answer = asked["state"], user, asked["answer"]
    proposal.save()
    return proposal


@transaction.atomic
def withdraw(proposal: Proposal) -> None:
    locked(proposal.corpus)
    if not Proposal.objects.filter(pk=proposal.pk, state=ProposalState.OPEN).delete()[0]:
        raise Conflict("A manager has answered this proposal already")


def _checked(asked: Json) -> tuple[str, Roleset]:
    roles = {f":{role.removeprefix(':')}": meaning for role, meaning in asked["roles"].items()}
    table = {"rolesets": {asked["name"]: {"description": asked["description"], **roles}}}
    ((name, roleset),) = definition_from_table(table).rolesets.items()
    if strip_sense(name) == name or name.endswith("-00"):
        raise InputError(f"A roleset's name ends in its sense's number, from 01, as in {strip_sense(name)}-01")
    return name, roleset
