type Curve = (value: bigint) => bigint;

/** A step that small divisors divide. */
const STEP = 60n;
const FURTHEST = 1n << 64n;

/** About where a curve would be 0 if it were a line. */
export function linearRoot(curve: Curve): bigint {
  const offset = curve(0n);
  const rise = curve(STEP) - offset;
  return rise === 0n ? 0n : (-offset * STEP) / rise;
}

/** A point at which a curve has just reached or crossed 0, on a way out from 0. */
export function bisectedRoot(curve: Curve): bigint | undefined {
  const start = curve(0n);
  const crossed = (value: bigint): boolean => curve(value) * start <= 0n;
  for (let reach = 16n; reach <= FURTHEST; reach *= reach) {
    let [near, far] = [0n, [reach, -reach].find(crossed)];
    if (far === undefined) continue;
    for (
      let middle: bigint = far / 2n;
      middle !== near && middle !== far;
      middle = (near + far) / 2n
    ) {
      if (crossed(middle)) far = middle;
      else near = middle;
    }
    return far;
  }
  return undefined;
}
