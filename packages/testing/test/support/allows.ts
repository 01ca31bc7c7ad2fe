// A slow and plain reading of the definitions, which shares no code with toFollowJourney. Each
// function takes the places in `names` that a user may be at, and gives those that follow.

const isConstant = (odds, value) => typeof odds !== 'function' && Number(odds) === value;
const outcomes = (odds, usual) => ({
  yes: !isConstant(odds ?? usual, 0),
  no: !isConstant(odds ?? usual, 1),
});
const rangeOf = (count = 1) => (typeof count === 'number' ? { min: count, max: count } : count);

function repeat(count, places, round) {
  if (typeof count === 'function') {
    const reached = new Set(places);
    for (const place of reached) for (const next of round([place])) reached.add(next);
    return [...reached];
  }
  const { min, max } = rangeOf(count);
  const ends = [];
  for (let made = 0; made <= max; made++) {
    if (made >= min) ends.push(...places);
    if (made < max) places = [...new Set(round(places))];
  }
  return ends;
}

function follow(steps, places, run) {
  for (const step of steps) {
    const [dropOff, chance] = [outcomes(step.dropOff, 0), outcomes(step.chance, 1)];
    if (dropOff.yes) run.dropped.push(...places);
    if (!dropOff.no) return [];
    const taken = chance.yes ? repeat(step.repeat, places, (from) => once(step, from, run)) : [];
    places = [...new Set([...taken, ...(chance.no ? places : [])])];
  }
  return places;
}

function once(step, places, run) {
  if (step.steps) return follow(step.steps, places, run);
  if (step.event) return places.filter((at) => run.names[at] === step.event).map((at) => at + 1);
  if (step.states) return machine(step, places, run);
  return step.branch.flatMap(({ weight, steps }) =>
    isConstant(weight, 0) ? [] : follow(steps, places, run),
  );
}

function machine({ start, states }, places, run) {
  const entries = new Set(places.map((at) => JSON.stringify([start, at])));
  const ends = [];
  for (const entry of entries) {
    const [name, from] = JSON.parse(entry);
    const { steps = [], next = [{}] } = states[name];
    for (const at of follow(steps, [from], run)) {
      for (const { to } of next.filter(({ weight }) => !isConstant(weight, 0))) {
        if (to === undefined) ends.push(at);
        else entries.add(JSON.stringify([to, at]));
      }
    }
  }
  return ends;
}

/** Whether one user could have made events with these names. */
export function allows(journeys, names, { complete = false } = {}) {
  // A state is the place and the completed journeys, as JSON so that a Set can drop repeats.
  let states = ['[0,[]]'];
  for (const journey of journeys) {
    const visit = (state) => {
      const [place, done] = JSON.parse(state);
      const run = { names, dropped: [] };
      const ends = follow(journey.steps, [place], run);
      return [
        ...ends.map((at) => [at, [...new Set([...done, journey.id])]]),
        ...(complete ? [] : run.dropped.map((at) => [at, done])),
      ].map((next) => JSON.stringify(next));
    };
    const chance = outcomes(journey.chance, 1);
    const isOpen = (state) =>
      (journey.requires ?? []).every((id) => JSON.parse(state)[1].includes(id));
    const entering = chance.yes ? states.filter(isOpen) : [];
    states = [
      ...states.filter((state) => chance.no || !isOpen(state)),
      ...repeat(journey.sessions, entering, (from) => from.flatMap(visit)),
    ];
  }
  return states.some((state) => JSON.parse(state)[0] === names.length);
}
