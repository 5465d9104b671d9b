// What `tickscope/bitecs`, `/koota` and `/miniplex` are in a build.
// Each returns the game's world in place of an adapter, so that `inspect` can tell when it is given the same world twice.
export const fromMiniplex = (world: object) => world;
export const fromBitecs = (_library: object, world: object) => world;
export const fromKoota = fromBitecs;
