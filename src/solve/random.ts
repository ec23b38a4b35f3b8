import { required } from '../syntax/diagnostic.js';

/** A seeded source of choices, so that the same input always gives the same output. */
export class Random {
  private state: number;

  constructor(seed = 0) {
    this.state = Math.imul(seed + 1, 0x9e3779b9);
  }

  below(bound: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) % bound;
  }

  pick<T>(items: readonly T[]): T {
    return required(items[this.below(items.length)], 'something to pick');
  }

  /** Mostly a small number, and often one next to one of the given constants. */
  number(constants: readonly bigint[], signed: boolean): bigint {
    const near = constants.length > 0 && this.below(3) === 0;
    const range = this.pick([1, 2, 4, 4, 12, 40]);
    const value = near
      ? this.pick(constants) + BigInt(this.below(3) - 1)
      : BigInt(this.below(2 * range + 1) - range);
    return signed || value >= 0n ? value : -value;
  }
}
