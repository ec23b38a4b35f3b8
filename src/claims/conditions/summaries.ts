import { piecesOf, same } from '../../model/occurrences.js';
import { shapeOf } from '../../model/shape.js';
import { chain, operation, truth } from '../../syntax/formula.js';
import type { Formula, Outcome } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { INITIAL, RESULT } from '../meaning.js';
import { isPlain, keptBy } from './outline.js';
import type { Node, Outline } from './outline.js';
import type { Path } from './path.js';
import { Walker } from './walker.js';

/** What a sequence may grow to before its statements are summarised. */
const MOST_PATHS = 16;
const LARGEST_VALUE = 120;

/** One way through a command from `INITIAL`, and what it leaves in the locations it may assign. */
interface Way {
  path: Path;
  values: Map<Term, Formula>;
}

function isSequence(outline: Outline): outline is Node {
  return outline.kind === 'node' && shapeOf(outline.term.form as Command) === 'sequence';
}

function statementsOf(outline: Outline): Outline[] {
  return isSequence(outline) ? [...outline.children.values()].flatMap(statementsOf) : [outline];
}

/**
 * Each branch of a statement repeats the conditions of all that follows it, and each assignment
 * copies the values that it reads. Where either would get out of hand, a statement is replaced by
 * the exact relation between the states before and after it.
 */
export class Summariser {
  constructor(
    private readonly locations: Term[],
    private readonly language: Language,
  ) {}

  summarise(outline: Outline): Outline {
    if (outline.kind !== 'node') return outline;
    const statements = statementsOf(outline);
    if (!isSequence(outline)) return this.rebuilt(outline, (child) => this.summarise(child));
    const ways = statements.map((statement) => this.waysThrough(statement));
    const branching = ways.reduce((paths, found) => paths * (found?.length || 1), 1) > MOST_PATHS;
    const sizes = new Map<string, number>();
    const replaced = new Map<Outline, Outline>();
    for (const [index, statement] of statements.entries()) {
      const found = ways[index] ?? [];
      const grown = grow(sizes, found);
      const wanted = grown || (branching && found.length > 1);
      const exact =
        ways[index] && found.length <= MOST_PATHS && found.every(({ path }) => !path.binders[0]);
      if (statement.kind !== 'node' || !wanted || !exact || !statement.assigned) {
        replaced.set(statement, this.summarise(statement));
        continue;
      }
      for (const name of statement.assigned) sizes.delete(name);
      const [kept, relation] = [keptBy(statement, this.locations), relationOf(found)];
      replaced.set(statement, { kind: 'summarised', inner: statement, kept, relation });
    }
    const replace = (part: Outline): Outline =>
      isSequence(part) ? this.rebuilt(part, replace) : (replaced.get(part) ?? part);
    return replace(outline);
  }

  private rebuilt(node: Node, change: (child: Outline) => Outline): Node {
    const children = new Map<string, Outline>();
    for (const [name, child] of node.children) children.set(name, change(child));
    return { ...node, children };
  }

  private waysThrough(outline: Outline): Way[] | undefined {
    if (outline.kind !== 'node' || !isPlain(outline)) return undefined;
    const kept = keptBy(outline, this.locations);
    const changed = this.locations.filter((location) => !kept.some((k) => same(k, location)));
    const ways: Way[] = [];
    const signals: Outcome[] = [];
    new Walker(this.language, false).walk(outline, INITIAL, truth(true), (state, path, outcome) => {
      if (outcome?.value) signals.push(outcome);
      const values = changed.map((term) => [term, path.symbolic.read(term, state)] as const);
      ways.push({ path, values: new Map(values) });
    });
    return signals.length === 0 ? ways : undefined;
  }
}

/** Updates the size of the term that each location holds. True if one is now too large. */
function grow(sizes: Map<string, number>, ways: Way[]): boolean {
  const before = new Map(sizes);
  const sizeOf = (value: Formula): number =>
    [...piecesOf(value)].reduce(
      (size, piece) => size + (piece.kind === 'location' ? (before.get(piece.name) ?? 0) : 1),
      0,
    );
  let largest = 0;
  for (const location of ways[0]?.values.keys() ?? []) {
    const size = Math.max(...ways.map(({ values }) => sizeOf(values.get(location) as Formula)));
    if (location.kind === 'location') sizes.set(location.name, size);
    largest = Math.max(largest, size);
  }
  return largest > LARGEST_VALUE;
}

function relationOf(ways: Way[]): Formula {
  const cases = ways.map(({ path, values }) => {
    const results = [...values].map(([location, value]) =>
      operation('=', { kind: 'lookup', location, state: RESULT }, value),
    );
    return chain('and', [...path.hypotheses, ...results]);
  });
  return chain('or', cases);
}
