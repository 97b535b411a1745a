// The model's alternatives on the scale of its confidence. No DOM.

/**
 * The alternatives to a node or an edge are shares, which suppose that there is one. Its confidence is the chance that
 * there is one and that its label is right, so the chance that there is one is the confidence over that label's share.
 * Gives the `labels`, likeliest first, and the chance that there is `nothing`: null if `present` has no confidence.
 */
export function onOneScale(alternatives, present) {
  const confidence = present?.confidence ?? null;
  if (confidence === null) return { labels: alternatives, nothing: null };
  const others = alternatives.filter(({ label }) => label !== present.label);
  const share = alternatives.find(({ label }) => label === present.label)?.probability ?? 0;
  const nothing = confidence < share ? 1 - confidence / share : others.length ? 0 : 1 - confidence;
  const othersShare = Math.max(
    1 - share,
    others.reduce((sum, { probability }) => sum + probability, 0),
  );
  const factor = othersShare && (1 - confidence - nothing) / othersShare;
  const labels = [
    { label: present.label, probability: confidence },
    ...others.map(({ label, probability }) => ({ label, probability: probability * factor })),
  ];
  return { labels: labels.sort((one, other) => other.probability - one.probability), nothing };
}
