// Programs that use the awkward parts of the language. Each calls `log`, and must log the same when it is transformed.
// They are given to a compiler afterwards, as they would be in a game.

export const PROGRAMS = {
  generators: `
    function* count(from = log('default'), { to }) { for (let i = 1; i <= to; i++) log(yield i); return 'end'; }
    const it = count(undefined, { to: 2 });
    log('made', it.next('a'), it.next('b'), it.next('c'));
    const holder = { *[Symbol.iterator]() { yield* count(0, { to: 1 }); }, async *later() { yield await 5; } };
    log([...holder]);
    for await (const item of holder.later()) log(item);`,

  'async functions': `
    async function slow(n) { log('in', n); await null; log('after', n); if (n > 1) throw new Error('too big'); return n; }
    const quick = async (n) => slow(n);
    const promise = slow(1);
    log('sync', await promise, await quick(0), await slow(2).catch(({ message }) => message));
    const unpack = async ({ a }) => a;
    log(await unpack().catch(({ name }) => name));`,

  'getters and setters': `
    let reads = 0;
    const box = { get value() { return ++reads; }, set value({ n }) { reads = n; } };
    const take = ({ value }, [first, second] = [box.value]) => [value, first, second];
    const once = ({ value }) => value;
    log(take(box), once(box), reads);
    box.value = { n: 10 };
    class A { static get tag() { return this.name; } get #hidden() { return 4; } get shown() { return this.#hidden; } }
    log(box.value, A.tag, new A().shown, Object.getOwnPropertyDescriptor(box, 'value').get.name);`,

  'an iterator that is taken apart runs once': `
    function* numbers() { log('start'); yield 1; yield 2; yield 3; }
    function sum([a, b]) { return a + b; }
    log(sum(numbers()));`,

  'class fields': `
    class Base { constructor(run) { log('base', run()); } step() { return 'base step'; } static make() { return new this(); } }
    class Ship extends Base {
      static count = 0;
      static #secret = 7;
      static { Ship.count = Ship.#secret; }
      #fuel = 3;
      burn = (amount = 1) => (this.#fuel -= amount);
      ['com' + 'puted'] = () => 1;
      constructor() { const early = () => 'before super'; super(early); this.id = ++Ship.count; }
      #refill() { return (this.#fuel = 9); }
      step() { return [super.step(), this.#refill()]; }
      ['dyn' + 'amic']() { return 2; }
    }
    const ship = Ship.make();
    const { burn } = ship;
    log(burn(), burn.name, ship.step(), ship.id, ship.computed.name, ship.dynamic(), Object.keys(ship));
    log(Object.getOwnPropertyNames(Ship), Object.getOwnPropertyNames(Ship.prototype));
    const original = Ship.prototype.step;
    Ship.prototype.step = function () { log('patched'); return original.call(this); };
    log(ship.step());
    const classOf = (n) => class { value() { return n; } };
    const [One, Two] = [classOf(1), classOf(2)];
    log(new One().value(), new Two().value(), One.name);`,

  this: `
    function who() { return this; }
    const parent = { hello() { return 'parent'; } };
    const child = { __proto__: parent, n: 1, hello() { return super.hello() + this.n; }, arrow() { const get = () => this.n; return get; } };
    log(who(), who.call(5), child.hello(), child.arrow().call({ n: 2 }));
    function Old(n) { this.n = n; this.target = new.target?.name; }
    function Derived() { Old.call(this, 4); }
    log({ ...new Old(3) }, { ...new Derived() });
    const Made = function () { this.isMade = true; };
    log({ ...new Made() }, (() => { try { new child.arrow(); } catch ({ name }) { return name; } })());`,

  arguments: `
    function count() { return arguments.length; }
    function outer(a) { const inner = () => arguments[1]; a = 9; return [inner(), arguments[0]]; }
    function withDefault(a = 1) { return arguments.length; }
    const all = (...rest) => rest;
    log(count(), count(undefined, 2), outer(1, 2), withDefault(), all(), all(1, undefined));`,

  labels: `
    function find(rows) {
      outer: for (const row of rows) { for (const cell of row) { if (cell < 0) continue outer; if (cell > 5) break outer; log(cell); } }
      block: { if (rows) break block; log('never'); }
      switch (rows.length) { case 2: let kept = 1; log((() => kept++)()); const get = () => kept; log(get()); }
      try { return 'try'; } finally { log('finally'); }
    }
    log(find([[1, -1, 2], [3, 9, 4]]));`,

  'default parameters': `
    let next = 0;
    const x = 'outer';
    function id(value = ++next) { return value; }
    function late({ a }, b = a) { return [a, b]; }
    function shadow({ got = x }) { var x = 'inner'; return [got, x]; }
    function closes(a, get = () => a) { a = 5; return get(); }
    function twice({ a }) { var a; function b() {} return a; }
    const nested = ({ p: { q = 2 } = {}, /* note */ // more
      ...others } = {}, [, s] = 'ab',) => [q, others, s];
    log(id(), id(), id(7), late({ a: 1 }), shadow({}), closes(1), twice({ a: 2 }), nested(), nested({ z: 1 }));`,

  hoisting: `
    log(early(), typeof later, (() => { try { return tooEarly(); } catch ({ name }) { return name; } })());
    function early() { return inner(); function inner() { return 'hoisted'; } }
    function tooEarly() { return value; }
    var later = function () {};
    const value = 1;
    function swapped() { return 'first'; }
    const first = swapped;
    swapped = () => 'second';
    function shadowed() { const shadowed = 'local'; return shadowed; }
    function overloaded() { var f = 1; function f() {} function f() {} return f; }
    log(first(), swapped(), shadowed(), overloaded());`,

  'names and lengths': `
    const arrow = (a, b) => {};
    let assigned; assigned = function (a, { b }, c = 1, d) {};
    const holder = { property: ([a]) => {}, method(a, ...rest) {}, 'odd name': () => {}, 5: () => {}, async waits() {} };
    holder.later = () => {};
    const { fallback = () => {} } = {};
    const pass = (fn) => fn;
    const all = [arrow, assigned, ...Object.values(holder), fallback, pass((a) => {}), pass(a => a), pass(async () => {}), pass(function own(a, b) {})];
    log(all.map(({ name, length }) => [name, length]), all.map((fn) => 'prototype' in fn), all.map((fn) => fn.constructor.name));`,

  recursion: `
    const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
    const fib = function self(n) { return n < 2 ? n : self(n - 1) + self(n - 2); };
    const makers = [];
    for (let i = 0; i < 3; i++) makers.push(() => i);
    log(factorial(5), fib(7), makers.map((get) => get()));`,

  'code without semicolons': `
    const note = (text) => { 'use strict'
      log(text) }
    let a = 1
    performance.now() > 0 && note('clock')
    const Made = { x: [] }
    new WeakMap().has(Made) || note('weak')
    function local() {
      const Store = { x: [] }
      ;[a] = [2]
      return Store
    }
    const object = () => ({ a })
    log(local(), object(), new Date() instanceof Date, new Date(0).getTime(), typeof Date.now())`,

  'a function that is turned into text': `
    function work(n) { const Table = { n }; const twice = (m) => m * 2; return [twice(Table.n), typeof performance.now(), new WeakMap().has(Table)]; }
    log(new Function('return ' + work)()(4), work(4));`,

  TypeScript: `
    enum Kind { A = 1, B = A * 2 }
    const enum Flag { On = 4 }
    interface Shape { size: number }
    type Get = (shape: Shape) => number;
    declare const missing: number;
    namespace Space { export const inner = (n: number) => n + 1; }
    function pick(a: string): string;
    function pick(a: number): number;
    function pick<T>(this: void, a: T, _b?: T): T { return a; }
    const size = (({ size }: Shape = { size: 1 }): number => size) satisfies Get as Get;
    const first = <T,>([item]: T[]) => item!;
    abstract class Base { abstract run(): number; declare ghost: number; constructor(protected readonly step: number) {} }
    class Walker extends Base { #far?: number; constructor(public name: string) { super(2); } run(): number { return (this.#far = this.step); } }
    const call = (run: (n?: number) => number) => run();
    log(Kind.B, Flag.On, Space.inner(1), pick(3), size({ size: 5 }), size.name, first([8]), { ...new Walker('w') }, new Walker('w').run(), call((n = 1): number => n));`,
};
