import { ChildOf, loadWorld, saveWorld } from 'tickscope';
import { describe, expect, test } from 'vitest';
import {
  BasedIn,
  Car,
  Cell,
  City,
  CityFounded,
  Delivered,
  FRAMES,
  Fuel,
  Level,
  LinkedTo,
  Parked,
  Position,
  Road,
  Route,
  Settings,
  Sprite,
  TANK_LITRES,
  Treasury,
  Velocity,
} from './components.js';
import { startGame } from './game.fixture.js';
import { indexOf, survey } from './grid.js';
import { findPath } from './path.js';

const speedOf = (world, car) => Math.hypot(world.get(car, Velocity).x, world.get(car, Velocity).y);

describe('cities', () => {
  test.each([1, 2, 3, 4, 5])('seed %i starts with linked cities and moving cars', (seed) => {
    const { world, run } = startGame(seed);
    run();
    const { road } = survey(world);
    const [first, ...others] = world
      .query(City)
      .entities()
      .map((city) => world.get(city, Cell));
    const onRoads = ({ column, row }) => (road[indexOf(column, row)] ? 1 : Infinity);
    expect(others.length).toBeGreaterThan(10);
    expect(others.filter((other) => findPath(first, other, onRoads) === undefined)).toEqual([]);
    const cars = world.query(Car).entities();
    expect(cars.filter((car) => speedOf(world, car) > 0).length).toBeGreaterThan(80);
  });

  test('the player pays for a city, which has buildings, roads and cars, and takes its own with it when it goes', () => {
    const { world, run, build, findSite } = startGame();
    const site = findSite();
    world.setResource(Settings, { farePerTile: 0, pricePerLitre: 0 });
    build(site.centre);
    const city = world.query(City).entities().at(-1);
    const [buildings, cars] = [world.sources(city, ChildOf), world.sources(city, BasedIn)];
    expect(world.get(city, Cell)).toEqual(site.centre);
    expect(buildings.map((building) => world.get(building, Cell))).toEqual(site.lots);
    expect([world.resource(Treasury).money, cars.length, world.targets(city, LinkedTo).length]).toEqual([1500, 8, 2]);

    run(200);
    world.despawn(city);
    run(600);
    expect([...buildings, ...cars].filter((entity) => world.isAlive(entity))).toEqual([]);
  });

  test('nothing is built or paid for in the sea, on a city, off the map or without the money', () => {
    const { world, build, findSite } = startGame();
    world.setResource(Settings, { farePerTile: 0, pricePerLitre: 0 });
    const count = world.query(City).count();
    build(findSite('Not enough free land').centre);
    build(findSite('Too close to a city').centre);
    build({ column: -20, row: 300 });
    world.resource(Settings).cityCost = 2501;
    build(findSite().centre);
    expect([world.query(City).count(), world.resource(Treasury).money]).toEqual([count, 2500]);
  });

  test('more appear by themselves, ever sooner, and never on water, a road or another building', () => {
    const { world, run } = startGame();
    const frames = [];
    world.observe(CityFounded, () => frames.push(world.frame));
    run(60 * 150);
    const waits = frames.slice(1).map((frame, i) => frame - frames[i]);
    const sum = (numbers) => numbers.reduce((a, b) => a + b);
    expect(waits.length).toBeGreaterThan(7);
    expect(sum(waits.slice(-4))).toBeLessThan(sum(waits.slice(0, 4)));

    const { height, road } = survey(world);
    const lots = [];
    world.query(Cell, Sprite).each((_, { column, row }) => lots.push(indexOf(column, row)));
    expect(lots.filter((index) => road[index] || !(height[index] > 0))).toEqual([]);
    expect(new Set(lots).size).toBe(lots.length);
  });

  test('a city is rebuilt taller in the frame after its level rises', () => {
    const { world, run } = startGame();
    const cities = world.query(City).entities();
    const village = cities.find((city) => world.get(city, Level).value === 1);
    const tallest = () =>
      Math.max(...world.sources(village, ChildOf).map((lot) => FRAMES.indexOf(world.get(lot, Sprite).frame)));
    const before = tallest();
    world.set(village, Level, { value: 3 });
    run();
    expect(tallest()).toBeGreaterThan(before);
  });
});

describe('cars', () => {
  test('they keep to the roads, deliver where they were bound, and the treasury gets the fares less the fuel', () => {
    const { world, run } = startGame();
    let [fares, strays, astray] = [0, 0, 0];
    world.observe(Delivered, (car, { city, fare }) => {
      const [{ x, y }, { column, row }] = [world.get(car, Position), world.get(city, Cell)];
      fares += fare;
      if (Math.hypot(x - column - 0.5, y - row - 0.5) > 3) astray++;
    });
    for (let second = 0; second < 60; second++) {
      run(60);
      const { road } = survey(world);
      const isNearRoad = (x, y) =>
        [-0.2, 0.2].some((dx) => [-0.2, 0.2].some((dy) => road[indexOf(Math.floor(x + dx), Math.floor(y + dy))]));
      world.query(Position).each((_, { x, y }) => {
        if (!isNearRoad(x, y)) strays++;
      });
    }
    const { money, deliveries } = world.resource(Treasury);
    expect({ strays, astray }).toEqual({ strays: 0, astray: 0 });
    expect(deliveries).toBeGreaterThan(200);
    expect(money).toBeGreaterThan(2500);
    expect(money).toBeLessThan(2500 + fares);
  });

  test('one that runs dry crawls on, and fills up when it arrives', () => {
    const { world, run } = startGame();
    const [car] = world.query(Car).entities();
    world.set(car, Fuel, { litres: 0.01 });
    run(30);
    expect(world.get(car, Fuel).litres).toBe(0);
    expect(speedOf(world, car)).toBeCloseTo(world.get(car, Car).topSpeed / 5);
    while (!world.has(car, Parked) && world.frame < 10_000) run();
    while (world.has(car, Parked) && world.frame < 10_000) run();
    expect(world.get(car, Fuel).litres).toBeCloseTo(TANK_LITRES, 1);
  });

  test('without roads they finish their routes and stay parked', () => {
    const { world, run } = startGame();
    world.query(Road).despawn();
    run(200);
    const parked = world.query(Car, Parked).entities();
    const paths = () => parked.map((car) => world.get(car, Route).path);
    const before = paths();
    run(30);
    expect(parked.length).toBeGreaterThan(10);
    expect([paths(), parked.every((car) => world.has(car, Parked))]).toEqual([before, true]);
  });
});

test('a save that is loaded into another game has the same future', () => {
  const [original, other] = [startGame(1), startGame(2)];
  original.run(200);
  loadWorld(other.world, saveWorld(original.world));
  original.run(600);
  other.run(600);
  expect(saveWorld(other.world)).toBe(saveWorld(original.world));
});
