// The functions that Stryker's code calls at each mutant.

/** For a run with no mutant. `count` is told the id of each mutant that is reached. */
exports.counting = (count) => ({
  stryMutAct: () => false,
  stryCov: (...ids) => ids.forEach(count),
  stryProbe:
    (...conditions) =>
    (value) => {
      for (const [id, constant] of conditions) if (value === constant) count(`${id} same`);
      return value;
    },
});

const same = (value) => value;

/** For a run with one mutant, or with none. `onHit` is called each time that it is reached. */
exports.activating = (mutant, onHit) => ({
  stryMutAct: (id) => id === mutant && (onHit(), true),
  stryCov() {},
  stryProbe: () => same,
});
