"""Rules around the network, most of them so that no fact is changed.

For concepts: `spans`, `stand_ins`, `inventory`, `faithfulness`, `measures`.
For relations: `constraints`, `reflexives`, `negations`, `dates`.
"""
