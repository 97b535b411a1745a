"""AMR's own vocabulary: what its roles mean, its special concepts, and the types of named entities."""

import re
from collections.abc import Mapping

__all__ = ["ENTITY_TYPES", "ROLE_MEANINGS", "SPECIAL_CONCEPTS", "is_amr_role"]

ROLE_MEANINGS: Mapping[str, str] = {
    ":mod": "a modifier with no closer role",
    ":time": "when",
    ":location": "where",
    ":manner": "how",
    ":poss": "whose",
    ":polarity": "negation, with -",
    ":quant": "how many or how much",
    ":name": "its name",
    ":domain": "what is said to be so; the inverse of :mod",
    ":purpose": "what for",
    ":degree": "to what degree",
    ":part": "a part of it",
    ":topic": "what about",
    ":condition": "if what",
    ":concession": "although what",
    ":source": "from where",
    ":destination": "to where",
    ":direction": "which way",
    ":path": "by which route",
    ":duration": "for how long",
    ":frequency": "how often",
    ":instrument": "with what tool",
    ":beneficiary": "for whom",
    ":accompanier": "together with whom",
    ":mode": "imperative, expressive or interrogative",
    ":age": "how old",
    ":consist-of": "what it is made of",
    ":example": "such as what",
    ":extent": "how far",
    ":medium": "in what language or channel",
    ":compared-to": "than what",
    ":subevent": "an event within it",
    ":ord": "its place in an order",
    ":value": "the value of an ordinal, a percentage or the like",
    ":range": "the period that an ordinal counts within",
    ":unit": "the unit of a quantity",
    ":scale": "the scale of a quantity",
    ":polite": "a polite request, with +",
    ":li": "its mark in a list",
    ":wiki": "its Wikipedia page, or -",
    ":cause": "why; short for cause-01",
    ":cost": "at what price; short for cost-01",
    ":employed-by": "working for whom; short for have-org-role-91",
    ":role": "in what office; short for have-org-role-91",
    ":meaning": "meaning what; short for mean-01",
    ":subset": "some of them; short for include-91",
    ":superset": "out of which; short for include-91",
    **{
        f":{part}": "part of a date"
        for part in "day month year weekday dayperiod season quarter decade century era year2 timezone calendar".split()
    },
}
"""AMR's roles, apart from the families ``:ARGn``, ``:opN``, ``:sntN``, ``:prep-X`` and ``:conj-X``."""

ENTITY_TYPES = tuple(
    """
    person country city organization company thing family animal language nationality ethnic-group regional-group
    religious-group political-movement government-organization military criminal-organization political-party
    market-sector school university research-institute team league location city-district county state province
    territory local-region country-region world-region continent ocean sea lake river gulf bay strait canal peninsula
    mountain volcano valley canyon island desert forest moon planet star constellation facility airport station port
    tunnel bridge road railway-line building theater museum palace hotel worship-place market sports-facility park zoo
    amusement-park event incident natural-disaster earthquake war conference game festival product vehicle ship
    aircraft aircraft-type spaceship car-make work-of-art picture music show broadcast-program publication book
    newspaper magazine journal natural-object award law court-decision treaty music-key musical-note food-dish
    writing-script variable program molecular-physical-entity small-molecule protein protein-family protein-segment
    amino-acid macro-molecular-complex enzyme nucleic-acid pathway gene dna-sequence cell cell-line species taxon
    disease medical-condition
    """.split()
)

SPECIAL_CONCEPTS = (
    *"and or name multi-sentence amr-unknown amr-choice amr-unintelligible truth-value relative-position".split(),
    "date-interval",
    *(f"{kind}-entity" for kind in "date ordinal percentage phone-number email-address url score string".split()),
    *(
        f"{kind}-quantity"
        for kind in """
        temporal monetary distance area volume mass speed acceleration frequency temperature energy power pressure
        force charge potential resistance inductance magnetic-field magnetic-flux radiation concentration
        fuel-consumption seismic
        """.split()
    ),
)

_ROLE_FAMILY = re.compile(r":(?:ARG\d|(?:op|snt)[1-9]\d*|(?:prep|conj)-[a-z-]+)")


def is_amr_role(role: str) -> bool:
    """Tell whether a role, not inverted, is one of `ROLE_MEANINGS` or of the families."""
    return role in ROLE_MEANINGS or _ROLE_FAMILY.fullmatch(role) is not None
