// Facts about a list of links, and changes to one. An end is a constant's name, or a node as the API gives it. No DOM.

const IDENTITY = [":same-entity", ":same-event"];

export const isNode = (end) => typeof end !== "string";

export function endKey(end) {
  if (!isNode(end)) return end;
  return end.lost ? `lost ${end.revision} ${end.node}` : `${end.sentence} ${end.node}`;
}

export const endsOf = ({ source, target }) => [source, target];

export const touches = (link, end) => endsOf(link).some((each) => endKey(each) === endKey(end));

export const isIdentity = (link) =>
  link.group === "coreference" && IDENTITY.includes(link.relation) && endsOf(link).every(isNode);

export function linkKey(link) {
  const ends = endsOf(link).map(endKey);
  return JSON.stringify([link.group, link.relation, isIdentity(link) ? ends.sort() : ends]);
}

export const distinct = (links) => [...new Map(links.map((link) => [linkKey(link), link])).values()];

/** A node without words comes after the others of its sentence. */
export const inTextOrder = (one, other) =>
  one.position - other.position || (one.tokens[0] ?? 1e9) - (other.tokens[0] ?? 1e9);

/** The sets of nodes that identity links join, each and all in the order of the text. */
export function chainsOf(links) {
  const chainOf = new Map();
  for (const link of links.filter(isIdentity)) {
    const [smaller, larger] = endsOf(link)
      .map((end) => chainOf.get(endKey(end)) ?? new Map([[endKey(end), end]]))
      .sort((one, other) => one.size - other.size);
    for (const [key, end] of smaller) larger.set(key, end);
    for (const key of [...smaller.keys(), ...endsOf(link).map(endKey)]) chainOf.set(key, larger);
  }
  return [...new Set(chainOf.values())]
    .map((chain) => [...chain.values()].sort(inTextOrder))
    .filter((chain) => chain.length > 1)
    .sort((one, other) => inTextOrder(one[0], other[0]));
}

export const chainWith = (chains, end) => chains.find((chain) => chain.some((each) => endKey(each) === endKey(end)));

/** Whether the links have this one, or for an identity link, have its ends in one chain of that relation. */
export function holds(links, link) {
  if (links.some((each) => linkKey(each) === linkKey(link))) return true;
  if (!isIdentity(link)) return false;
  const chains = chainsOf(links.filter(({ relation }) => relation === link.relation));
  const [one, other] = endsOf(link).map((end) => chainWith(chains, end));
  return Boolean(one) && one === other;
}

/** Take a node out of its chain. Those that it held together stay together. */
export function withoutMention(links, end) {
  const own = links.filter((link) => isIdentity(link) && touches(link, end));
  const others = own
    .flatMap(endsOf)
    .filter((each) => endKey(each) !== endKey(end))
    .sort(inTextOrder);
  const bridges = others.slice(1).map((target, index) => ({ ...own[0], source: others[index], target }));
  return distinct([...links.filter((link) => !own.includes(link)), ...bridges]);
}

/** Remove a link. If its ends are still in one chain by other links, its target leaves that chain. */
export function without(links, link) {
  const rest = links.filter((each) => linkKey(each) !== linkKey(link));
  return holds(rest, link) ? withoutMention(rest, link.target) : rest;
}

/** Add a link, and with a first one from the author, the link from the root that UMR then wants. */
export function withLink(links, link) {
  const root = { group: "modal", source: "root", relation: ":modal", target: "author" };
  return distinct([...links, ...(link.group === "modal" && link.source === "author" ? [root] : []), link]);
}

export function reattached(links, old, node) {
  const moved = (end) => (endKey(end) === endKey(old) ? node : end);
  const all = links.map((link) => ({ ...link, source: moved(link.source), target: moved(link.target) }));
  return distinct(all.filter((link) => !touches(link, node) || endKey(link.source) !== endKey(link.target)));
}

/** The nodes that links name and that their graphs no longer have. */
export function lostEnds(links) {
  const lost = links.flatMap(endsOf).filter((end) => end.lost);
  return [...new Map(lost.map((end) => [endKey(end), end])).values()].sort(inTextOrder);
}

/** `theirs`, with what `mine` has added to `base` and without what it has removed. */
export function merged(base, mine, theirs) {
  const [before, now] = [base, mine].map((links) => new Set(links.map(linkKey)));
  const kept = theirs.filter((link) => now.has(linkKey(link)) || !before.has(linkKey(link)));
  return distinct([...kept, ...mine.filter((link) => !before.has(linkKey(link)))]);
}
