import {
  abs,
  combine,
  constant,
  degree,
  divide,
  gcd,
  joined,
  quotient,
  ZERO,
} from './polynomial.js';
import type { Budget, Monomial, Polynomial } from './polynomial.js';

/** `scale * p = rest + the sum of cofactors[i] * equations[i]`, where `scale` is positive. */
export interface Reduction {
  scale: bigint;
  rest: Polynomial;
  cofactors: Polynomial[];
}

/** `polynomial` is the sum of `cofactors[i] * equations[i]`, and `lead` its greatest monomial. */
interface Member {
  polynomial: Polynomial;
  cofactors: Polynomial[];
  lead: Monomial;
  leading: bigint;
}

const MOST_MEMBERS = 24;
const MOST_PAIRS = 120;

/** The graded lexicographic order. */
function greater(left: Monomial, right: Monomial): number {
  return right.length - left.length || (left < right ? -1 : Number(left > right));
}

/** The polynomials that some equations make 0, by as much of a Gröbner basis as is quick to find. */
export class Ideal {
  private readonly members: Member[] = [];

  constructor(
    private readonly equations: Polynomial[],
    private readonly budget: Budget,
  ) {
    const limit = Math.max(0, ...equations.map(degree)) + 2;
    const order = [...equations.entries()].sort(([, p], [, q]) => degree(p) - degree(q));
    for (const [index, equation] of order) {
      this.admit(
        equation,
        equations.map((_, other) => constant(other === index ? 1n : 0n)),
      );
    }
    let pairs = 0;
    for (const [index, later] of this.members.entries()) {
      for (const earlier of this.members.slice(0, index)) {
        if (pairs > MOST_PAIRS || this.members.length > equations.length + MOST_MEMBERS) return;
        if (this.overlap(earlier, later, limit)) pairs++;
      }
    }
  }

  /** The same polynomial modulo the ideal. Equal ones have equal rests, up to their scales. */
  reduce(polynomial: Polynomial, tracked = false): Reduction {
    let [scale, rest] = [1n, polynomial];
    let cofactors = tracked ? this.equations.map(() => ZERO) : [];
    for (let found = this.reducer(rest); found; found = this.reducer(rest)) {
      const { member, shift, coefficient } = found;
      const common = gcd([member.leading, coefficient]);
      const m = abs(member.leading) / common;
      const n = (coefficient * m) / member.leading;
      scale *= m;
      rest = combine(m, rest, -n, member.polynomial, shift);
      cofactors = cofactors.map((p, i) => combine(m, p, n, member.cofactors[i] ?? ZERO, shift));
      this.budget.spend(cofactors.reduce((size, p) => size + p.size, rest.size * 4));
    }
    return { scale, rest, cofactors };
  }

  private reducer(
    p: Polynomial,
  ): { member: Member; shift: string; coefficient: bigint } | undefined {
    for (const [monomial, coefficient] of [...p].sort(([left], [right]) => greater(left, right))) {
      for (const member of this.members) {
        const shift = quotient(monomial, member.lead);
        if (shift !== undefined) return { member, shift, coefficient };
      }
    }
    return undefined;
  }

  /** Adds what two members say about a monomial that both can rewrite. */
  private overlap(one: Member, other: Member, limit: number): boolean {
    const extra = [...one.lead].reduce((rest, unknown) => rest.replace(unknown, ''), other.lead);
    const both = joined(one.lead, extra);
    if (extra === other.lead || both.length > limit) return false;
    const cancel = (p: Polynomial, q: Polynomial): Polynomial =>
      combine(
        1n,
        combine(0n, ZERO, other.leading, p, extra),
        -one.leading,
        q,
        quotient(both, other.lead),
      );
    this.admit(
      cancel(one.polynomial, other.polynomial),
      one.cofactors.map((p, index) => cancel(p, other.cofactors[index] ?? ZERO)),
    );
    return true;
  }

  private admit(polynomial: Polynomial, origin: Polynomial[]): void {
    if (this.reduce(polynomial).rest.size === 0) return;
    const { scale, rest, cofactors: used } = this.reduce(polynomial, true);
    const cofactors = origin.map((p, index) => combine(scale, p, -1n, used[index] ?? ZERO));
    const common = gcd([rest, ...cofactors].flatMap((p) => [...p.values()]));
    const [lead = ''] = [...rest.keys()].sort(greater);
    this.members.push({
      polynomial: divide(rest, common),
      cofactors: cofactors.map((p) => divide(p, common)),
      lead,
      leading: (rest.get(lead) ?? 0n) / common,
    });
  }
}
