/**
 * A naive world to compare the real one with: a map of plain objects, and nothing clever.
 * A part is { name, target?, value? }. An entity is a map from 'Name' or 'Name>target' to its value.
 */
export class Model {
  entities = new Map();
  events = [];
  /** Changes that wait for an iteration or observer to end, or undefined while none is in progress. */
  queue = undefined;

  /** `watches` maps a name to a test of an entity's keys. `react` is the game's own observer. */
  constructor(watches, react) {
    this.watches = watches;
    this.react = react;
  }

  /** Runs `work` with changes deferred, and then makes them. */
  deferring(work) {
    if (this.queue) return work();
    this.queue = [];
    work();
    while (this.queue.length > 0) this.queue.shift().run();
    this.queue = undefined;
  }

  later(run, id, adds, removes) {
    this.deferring(() => this.queue.push({ run, id, adds, removes }));
  }

  spawn(id, adds) {
    this.entities.set(id, undefined);
    this.change(id, adds, []);
  }

  change(id, adds, removes) {
    this.later(() => this.apply(id, adds, removes), id, adds, removes);
  }

  despawn(id) {
    this.later(() => this.end(id));
  }

  set(id, name, value) {
    const present = this.entities.get(id)?.has(name);
    const coming = this.isComing(id, name);
    if (present) this.write(id, name, value);
    if (coming && !present) this.later(() => this.write(id, name, value));
    if (coming && present) this.later(() => this.entities.get(id)?.has(name) && this.entities.get(id).set(name, value));
  }

  /** Whether a waiting change will give the component, or new values of it. */
  isComing(id, name) {
    const waiting = (this.queue ?? []).filter((command) => command.id === id);
    const absentBy = (i) =>
      !this.entities.get(id)?.has(name) ||
      waiting.slice(0, i + 1).some(({ removes }) => removes.some((part) => part.name === name));
    return waiting.some(({ adds }, i) =>
      adds.some((part) => part.name === name && (part.value !== undefined || absentBy(i))),
    );
  }

  write(id, key, value) {
    const held = this.entities.get(id);
    if (!held?.has(key)) return;
    this.events.push(`${id} set ${key} ${held.get(key)} ${value}`);
    held.set(key, value);
  }

  apply(id, given, removes) {
    if (!this.entities.has(id)) return;
    const before = this.entities.get(id);
    const after = new Map(before);
    const adds = given.filter(({ target }) => !target || this.entities.has(target));
    const dropAll = (name) =>
      [...after.keys()].filter((key) => key.split('>')[0] === name).map((key) => after.delete(key));
    for (const part of removes) {
      if (part.target) after.delete(keyOf(part));
      else dropAll(part.name);
    }
    for (const part of adds) {
      const key = keyOf(part);
      if (part.name === 'ChildOf') dropAll('ChildOf');
      after.set(key, before?.has(key) ? before.get(key) : (part.value ?? 0));
    }
    this.replace(id, before, after);
    for (const part of adds)
      if (part.value !== undefined && before?.has(keyOf(part))) this.write(id, keyOf(part), part.value);
    if (given.some(({ name, target }) => name === 'ChildOf' && !this.entities.has(target))) this.end(id);
  }

  end(id) {
    if (!this.entities.has(id)) return;
    const sourcesOf = (name) =>
      [...this.entities.keys()].filter((other) => this.entities.get(other)?.has(`${name}>${id}`)).sort((a, b) => a - b);
    for (const child of sourcesOf('ChildOf')) this.end(child);
    for (const source of sourcesOf('Link')) this.apply(source, [], [{ name: 'Link', target: id }]);
    this.replace(id, this.entities.get(id), undefined);
    this.entities.delete(id);
  }

  replace(id, before, after) {
    const onlyIn = (a, b) => [...(a?.keys() ?? [])].filter((key) => !b?.has(key));
    const cross = (what, a, b) => {
      for (const [name, test] of Object.entries(this.watches))
        if (a && test(a) && !(b && test(b))) this.events.push(`${id} ${what} ${name}`);
    };
    if (before && !after) this.events.push(`${id} despawn`);
    for (const key of onlyIn(before, after)) this.events.push(`${id} remove ${key}`);
    cross('exit', before, after);
    this.entities.set(id, after);
    cross('enter', after, before);
    if (after && !before) this.events.push(`${id} spawn`);
    // The runtime announces components in the order they were defined.
    for (const key of onlyIn(after, before).sort((a, b) => (a === 'Doom') - (b === 'Doom'))) {
      this.events.push(`${id} add ${key}`);
      this.react(this, id, key);
    }
  }
}

export const keyOf = ({ name, target }) => (target ? `${name}>${target}` : name);
