"""Names, dates, numbers, quantities and negation in everyday news. The sentences are model-labelled."""

import pytest

from amrcore.english import tokenize
from amrcore.formats import read_graph, write_graph

CASES = [
    ("Barack Obama visited Paris.", '(v / visit-01 :ARG0 (p / person :name (n / name :op1 "Barack" :op2 "Obama")))'),
    ("The talks were held in New Delhi.", '(c / city :name (n / name :op1 "New" :op2 "Delhi"))'),
    ("Zorblat Industries reported a loss.", '(c / company :name (n / name :op1 "Zorblat" :op2 "Industries"))'),
    ("The Chinese president arrived.", '(c / country :name (n / name :op1 "China"))'),
    ("Peruvian farmers protested.", '(c / country :name (n / name :op1 "Peru"))'),
    ("Mitsubishi and Philips agreed.", '(c / company :name (n / name :op1 "Mitsubishi"))'),
    ("Helen O'Brien said no.", '(p / person :name (n / name :op1 "Helen" :op2 "O\'Brien"))'),
    ("He was born in São Paulo.", '(c / city :name (n / name :op1 "São" :op2 "Paulo"))'),
    ("The bridge opened on June 5, 2012.", "(o / open-01 :time (d / date-entity :day 5 :month 6 :year 2012))"),
    ("She died on 3 January 2021.", "(x / die-01 :time (d / date-entity :day 3 :month 1 :year 2021))"),
    ("It was signed on 2019-03-14.", "(d / date-entity :day 14 :month 3 :year 2019)"),
    ("Talks resume on Monday, June 5.", "(d / date-entity :day 5 :month 6 :weekday (m / monday))"),
    ("The meeting starts at 4:30 p.m. on Friday.", '(d / date-entity :time "16:30" :weekday (f / friday))'),
    ("Revenue rose in the second quarter of 2022.", "(r / rise-01 :time (d / date-entity :quarter 2 :year 2022))"),
    ("Prices rose in the 1980s.", "(d / date-entity :decade 1980)"),
    (
        "The firm hired 1,200 people in 1998.",
        "(h / hire-01 :ARG1 (p / person :quant 1200) :time (d / date-entity :year 1998))",
    ),
    ("Three hundred soldiers left.", "(s / soldier :quant 300)"),
    ("Twenty-five people died.", "(p / person :quant 25)"),
    ("More than 40 houses burned.", "(h / house :quant (m / more-than :op1 40))"),
    ("She won her third title.", "(o / ordinal-entity :value 3)"),
    ("Unemployment fell to 4.2 percent.", "(p / percentage-entity :value 4.2)"),
    ("Sales grew 17% last year.", "(p / percentage-entity :value 17)"),
    ("Inflation hit 9.1%, the highest in 40 years.", "(p / percentage-entity :value 9.1)"),
    ("They bought it for $2.5 billion.", "(m / monetary-quantity :quant 2500000000 :unit (d / dollar))"),
    ("The deal is worth 40 million euros.", "(m / monetary-quantity :quant 40000000 :unit (e / euro))"),
    ("The bank lost £1.2bn.", "(m / monetary-quantity :quant 1200000000 :unit (p / pound))"),
    ("They walked 12 kilometers.", "(d / distance-quantity :quant 12 :unit (k / kilometer))"),
    ("Police seized 20 kg of cocaine.", "(m / mass-quantity :quant 20 :unit (k / kilogram))"),
    ("The fire destroyed 900 hectares.", "(a / area-quantity :quant 900 :unit (h / hectare))"),
    ("Winds reached 90 km/h.", "(s / speed-quantity :quant 90 :unit (k / kilometer-per-hour))"),
    ("Temperatures reached 41 degrees Celsius.", "(t / temperature-quantity :quant 41 :scale (c / celsius))"),
    ("The plant produces 600 megawatts.", "(p / power-quantity :quant 600 :unit (m / megawatt))"),
    ("A 54-year-old man was arrested.", "(m / man :age (t / temporal-quantity :quant 54 :unit (y / year)))"),
    ("The minister did not resign.", "(r / resign-01 :polarity -)"),
    ("Russia won't attend the summit.", "(a / attend-01 :polarity -)"),
    ("He never returned.", "(r / return-01 :polarity - :time (e / ever))"),
    ("The driver could not stop.", "(p / possible-01 :polarity - :ARG1 (s / stop-01))"),
    ("The court said the strike was illegal.", "(l / legal-02 :polarity -)"),
]


def holds(graph, node, part, part_node):
    return graph[node].label == part[part_node].label and all(
        any(e.role == edge.role and holds(graph, e.target, part, edge.target) for e in graph.outgoing(node))
        for edge in part.outgoing(part_node)
    )


@pytest.mark.parametrize(("text", "fragment"), CASES)
def test_the_parse_holds_the_fragment(parser, text, fragment):
    graph, part = parser.run([tokenize(text)])[0].graph, read_graph(fragment)
    assert any(holds(graph, node.id, part, part.top) for node in graph.nodes), write_graph(graph)
