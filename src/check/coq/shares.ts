import type { Theory, Unit } from '../../project/types.js';
import { withImports } from '../goals.js';

/** Starting Coq costs as much as reading this many characters of a theory. */
const START = 14_000;
const MOST_BRANCHES = 4;

/** The trunk is compiled first, and then the branches side by side, the lightest of them last. */
export interface Shares {
  trunk: Theory[];
  branches: Theory[][];
}

function weight(theories: Theory[]): number {
  return theories.reduce((sum, { text }) => sum + text.length, 0);
}

function span({ trunk, branches }: Shares): number {
  return weight(trunk) + Math.max(...branches.map(weight));
}

function least<T>(options: T[], cost: (option: T) => number): T {
  return options.reduce((best, option) => (cost(option) < cost(best) ? option : best));
}

/** What more than one group needs goes to the trunk. */
function parted(theories: Theory[], groups: Theory[][]): Shares {
  const trunk = theories.filter((one) => groups.filter((group) => group.includes(one)).length > 1);
  const branches = groups.map((group) =>
    theories.filter((one) => group.includes(one) && !trunk.includes(one)),
  );
  return { trunk, branches: branches.sort((a, b) => weight(b) - weight(a)) };
}

/** Divides theories among at most `jobs` runs of Coq at a time, so that the last ends soonest. */
export function sharesOf(unit: Unit, theories: Theory[], jobs: number): Shares {
  const chains = theories
    .filter(({ module }) => !theories.some(({ imports }) => imports.includes(module)))
    .map(({ module }) => withImports(unit, [module]).filter((one) => theories.includes(one)))
    .sort((a, b) => weight(b) - weight(a));
  const among = (count: number): Shares => {
    let groups = Array.from({ length: count }, (): Theory[] => []);
    for (const chain of chains) {
      const options = groups.map((group, index) => groups.with(index, [...group, ...chain]));
      groups = least(options, (option) => span(parted(theories, option)));
    }
    return parted(theories, groups);
  };
  const options = Array.from({ length: Math.min(jobs, MOST_BRANCHES) }, (_, n) => among(n + 1));
  return least(options, (shares) => {
    const starts = (shares.trunk.length > 0 ? 1 : 0) + shares.branches.length / 4;
    return span(shares) + starts * START;
  });
}
