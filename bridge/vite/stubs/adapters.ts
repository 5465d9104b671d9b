// What `tickscope/bitecs`, `/koota` and `/miniplex` are in a build. Each gives the world, by which `inspect` knows it again.
export const fromMiniplex = (world: object) => world;
export const fromBitecs = (_library: object, world: object) => world;
export const fromKoota = fromBitecs;
