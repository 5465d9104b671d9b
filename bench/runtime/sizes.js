export const MOVERS = 100_000;
export const MOVER_SHAPES = 4;
export const FRAGMENTS = 26;
export const PER_FRAGMENT = 100;
export const CHURN = 1000;

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** The shape of the i-th of `count` entities. Entities of one shape are made together, which suits every library. */
export const shapeOf = (i, count, shapes) => Math.floor((i * shapes) / count);
