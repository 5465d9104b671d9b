/** Whether this is `npm run test:all`, which also runs the slow repeats that do not fit into CI's fifteen minutes. */
export const RUNS_ALL = process.env.TICKSCOPE_ALL_TESTS !== undefined;
