import { type Child, choose, div, element } from '../element.ts';

/** A tab for each journey, if there are several. It opens one at once. */
export function journeyTabs<T extends { id: string }>(
  journeys: readonly T[],
  sizeOf: (journey: T) => number,
  open: (journey: T) => void,
): Child {
  const tabs = journeys.map((journey) => {
    const tab = element('button', {}, journey.id);
    tab.onclick = () => {
      choose(tab);
      open(journey);
    };
    return tab;
  });
  const bar = div('tabs', ...tabs);

  // The largest is most likely the one that the reader came for.
  const sizes = journeys.map(sizeOf);
  tabs[sizes.indexOf(Math.max(...sizes))]?.click();
  return tabs.length > 1 && bar;
}
