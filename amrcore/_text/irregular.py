"""Irregular inflections by word class: ``v`` verbs, ``n`` nouns, ``a`` adjectives and adverbs."""

# Each entry is a lemma and then its forms.
_VERBS = """
arise arose arisen, awake awoke awoken, be am is are was were been being 'm 're 's ai, bear bore borne born,
beat beaten, become became, befall befell befallen, begin began begun, behold beheld, bend bent, bid bade bidden,
bind bound, bite bit bitten, bleed bled, blow blew blown, break broke broken, breed bred, bring brought,
build built, burn burnt, buy bought, catch caught, choose chose chosen, cling clung, come came, creep crept,
deal dealt, die dying, dig dug, dive dove, do does did done, draw drew drawn, dream dreamt, drink drank drunk,
drive drove driven, dwell dwelt, eat ate eaten, fall fell fallen, feed fed, feel felt, fight fought, find found,
flee fled, fling flung, fly flew flown, forbid forbade forbidden, forget forgot forgotten, forsake forsook forsaken,
freeze froze frozen, get got gotten, give gave given, go goes went gone gon, grind ground, grow grew grown,
hang hung, have has had 've, hear heard, hide hid hidden, hold held, keep kept, kneel knelt, know knew known,
lay laid, lead led, lean leant, leap leapt, learn learnt, leave left, lend lent, lie lay lain lying, light lit,
lose lost, make made, mean meant, meet met, mow mown, pay paid, plead pled, prove proven, ride rode ridden,
ring rang rung, rise rose risen, run ran, say said, see saw seen, seek sought, sell sold, send sent, sew sewn,
shake shook shaken, shear shorn, shine shone, shoot shot, show shown, shrink shrank shrunk, sing sang sung,
sink sank sunk, sit sat, slay slew slain, sleep slept, slide slid, sling slung, smell smelt, smite smote smitten,
sneak snuck, sow sown, speak spoke spoken, speed sped, spell spelt, spend spent, spill spilt, spin spun, spit spat,
spoil spoilt, spring sprang sprung, stand stood, steal stole stolen, stick stuck, sting stung, stink stank stunk,
strew strewn, stride strode stridden, strike struck stricken, string strung, strive strove striven,
swear swore sworn, sweep swept, swell swollen, swim swam swum, swing swung, take took taken, teach taught,
tear tore torn, tell told, think thought, throw threw thrown, tie tying, tread trod trodden, vie vying,
wake woke woken, wear wore worn, weave wove woven, weep wept, win won, wind wound, wring wrung, write wrote written
"""
_NOUNS = """
man men, woman women, child children, foot feet, tooth teeth, goose geese, mouse mice, louse lice, ox oxen,
calf calves, elf elves, half halves, hoof hooves, knife knives, leaf leaves, life lives, loaf loaves, scarf scarves,
self selves, sheaf sheaves, shelf shelves, thief thieves, wife wives, wolf wolves, dwarf dwarves, quiz quizzes,
analysis analyses, axis axes, crisis crises, diagnosis diagnoses, hypothesis hypotheses, metastasis metastases,
oasis oases, parenthesis parentheses, synthesis syntheses, thesis theses, appendix appendices, index indices,
matrix matrices, vertex vertices, alumnus alumni, cactus cacti, focus foci, fungus fungi, locus loci, nucleus nuclei,
radius radii, stimulus stimuli, terminus termini, corpus corpora, genus genera, bacterium bacteria,
curriculum curricula, millennium millennia, serum sera, spectrum spectra, stratum strata, criterion criteria,
mitochondrion mitochondria, phenomenon phenomena, alga algae, antenna antennae, formula formulae, larva larvae,
vertebra vertebrae, series series, species species, news news
"""
_ADJECTIVES = "good better best, bad worse worst, far farther farthest further furthest, old elder eldest"

IRREGULAR = {
    word_class: {form: lemma for lemma, *forms in map(str.split, table.split(",")) for form in forms}
    for word_class, table in (("v", _VERBS), ("n", _NOUNS), ("a", _ADJECTIVES))
}

# What stands before an irregular word in a compound that inflects like it: overtook, grandchildren.
PREFIXES = {
    "v": ("re", "un", "mis", "out", "over", "under", "up", "with", "fore", "for", "off", "pre", "inter"),
    "n": ("grand", "school", "step", "house", "mid", "book", "were", "pen"),
    "a": (),
}
