import type { Derivation } from '../../interpret/derivation.js';
import type { Values } from '../../interpret/replay.js';
import { printFormula } from '../../model/print.js';
import { required } from '../../syntax/diagnostic.js';
import { fullState, Legend, subscript } from './legend.js';

/** A line of a derivation in print. A side condition has no rule. */
export interface Node {
  judgement: string;
  rule?: string;
  premises: Node[];
  /** Its premises are drawn apart, as the part of this name. */
  part?: string;
  /** In characters and in rules, with the premises side by side above a line. */
  width: number;
  height: number;
}

/** A derivation, cut into parts of a size that can be drawn. */
export interface Figure {
  title: string;
  /** The first concludes about the whole run. */
  parts: Node[];
  definitions: Map<string, string>;
}

/** What a format has room for: a phrase, a state that gets no name, and one part. */
export interface Room {
  phrase: number;
  state: number;
  width: number;
  height: number;
}

const GAP = 3;

function* inPreorder(root: Derivation): Generator<Derivation> {
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    pending.push(...next.premises.filter((premise) => 'rule' in premise).reverse());
  }
}

/** The nodes in preorder. States are named in the order in which the run reaches them. */
function nodesOf(root: Derivation, legend: Legend): Node[] {
  const nodes: Node[] = [];
  const begin = (derivation: Derivation): { derivation: Derivation; node: Node; start: string } => {
    const { rule, term, state } = derivation;
    const node = { ...leaf(''), rule };
    nodes.push(node);
    return { derivation, node, start: `⟨${legend.phrase(term)}, ${legend.state(state)}⟩` };
  };
  const open = [begin(root)];
  for (let top; (top = open.at(-1));) {
    const { derivation, node, start } = top;
    const { premises, result, signal, arrow = '→', next } = derivation;
    const premise = premises[node.premises.length];
    if (!premise) {
      const end = typeof result === 'object' ? legend.state(result) : legend.numbers(`${result}`);
      node.judgement = `${start} ${arrow} ${signal ? `${signal} ` : ''}${next ? `⟨${legend.phrase(next)}, ${end}⟩` : end}`;
      open.pop();
    } else if ('rule' in premise) {
      const begun = begin(premise);
      node.premises.push(begun.node);
      open.push(begun);
    } else node.premises.push(leaf(legend.numbers(printFormula(premise))));
  }
  return nodes;
}

function leaf(judgement: string): Node {
  return { judgement, premises: [], width: judgement.length, height: 1 };
}

/** Measures a node, and cuts off its largest premises until it fits. */
function fit(node: Node, room: Room): void {
  const { judgement, premises, rule = '' } = node;
  const widthOf = (premise: Node): number =>
    premise.part === undefined ? premise.width : premise.judgement.length;
  for (const premise of premises) if (premise.height >= room.height) premise.part = '';
  for (;;) {
    const above = premises.reduce((sum, premise) => sum + widthOf(premise) + GAP, -GAP);
    node.width = Math.max(judgement.length, above) + rule.length;
    const saving = (premise: Node): number => widthOf(premise) - premise.judgement.length;
    const [largest] = premises
      .filter((premise) => premise.part === undefined && premise.premises.length > 0)
      .sort((a, b) => saving(b) - saving(a));
    if (node.width <= room.width || !largest) break;
    largest.part = '';
  }
  const heights = premises.map((premise) => (premise.part === undefined ? premise.height : 1));
  node.height = 1 + Math.max(0, ...heights);
}

export function figureOf(title: string, root: Derivation, locations: string[], room: Room): Figure {
  const states = new Set<Values>([root.result as Values]);
  for (const { state } of inPreorder(root)) states.add(state);
  const long = [...states].some((state) => fullState(locations, state).length > room.state);
  const legend = new Legend(locations, room.phrase, long);
  const nodes = nodesOf(root, legend);
  for (const node of nodes.toReversed()) fit(node, room);
  required(nodes[0], 'a conclusion').part = '';
  const parts = nodes.filter((node) => node.part !== undefined);
  parts.forEach((node, index) => (node.part = `D${subscript(index)}`));
  return { title, parts, definitions: legend.definitions() };
}
