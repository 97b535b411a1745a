"""Abbreviations that keep their full stop, without it."""

# These lead into a name or an example, so they never end a sentence.
LEADING = frozenset(
    """mr mrs messrs mme mlle dr drs prof rev fr sen gov lt col capt cmdr adm sgt cpl maj brig pvt supt
    lieut pfc spc cdr sens mt vs cf viz approx e.g i.e""".split()
)

# Abbreviations in any case.
ALWAYS = LEADING | frozenset(
    """jr sr esq inc corp ltd co bros dept univ assn assoc govt ave blvd rd hwy st ft etc ph.d
    feb apr jul aug sep sept oct nov dec tues thurs calif fla ariz colo okla tenn mich minn wyo""".split()
)

# Also words or units, so they are abbreviations only as spelt here and before more text.
CAPITALISED = frozenset(
    """Ms Gen Rep Reps Hon Pres Jan Mar Jun Mon Tue Wed Thu Fri Ala Conn Ga Ill Ind Kan Ky La Md Mass Mo Mont Neb
    Nev Ore Pa Va Vt Wash Wis v al""".split()
)

# Abbreviations only before a number, in any case.
BEFORE_NUMBER = frozenset("no nos fig figs vol vols p pp ch sec art eq ref refs tel ext ca c jan mar jun".split())

# Abbreviations also before a label such as S2.
BEFORE_LABEL = frozenset("fig figs eq sec ch".split())

# The rest is for splitting sentences alone: the shipped models depend on the tokens that the lists above give.

# In citations, addresses and measures. They end no sentence before a number or another abbreviation.
IN_CITATIONS = frozenset(
    """cir supp ct app dist div stat fed reg regs civ crim proc evid cal const amend ann cong sess pub rptr bankr
    admin ed eds cl para paras pt subd sect chap tbl suppl apt ste rm bldg est ibid id op cit""".split()
)

# They close a name or a time, so a capital after them is more often a sentence's than a name's.
CLOSING = frozenset("inc corp ltd co bros jr sr esq etc a.m p.m".split())
