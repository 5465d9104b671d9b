import { act } from 'react';
import { create } from 'react-test-renderer';
import { onTestFinished, vi } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';

/** Attaches a game whose one system is given the number of the frame, which is rewound with the world. */
export async function play(adapterWith, system) {
  const clock = { frame: 0 };
  const adapter = adapterWith({ resources: { clock } });
  const { game, scope } = await attach(adapter, { via: 'postMessage', history: { everySystem: true } });
  const tick = scope.schedule({ system: () => void system(++clock.frame) });
  const run = (frames) => {
    for (let i = 0; i < frames; i++) tick();
  };
  return { game, run };
}

/** Mounts a React element for one test. `during` runs something, and gives what React shows once it has settled. */
export async function mount(element) {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  const { error } = console;
  const quiet = vi.spyOn(console, 'error').mockImplementation((...parts) => {
    if (!String(parts[0]).includes('react-test-renderer is deprecated')) error(...parts);
  });
  let root;
  await act(() => {
    root = create(element);
  });
  onTestFinished(async () => {
    await act(() => root.unmount());
    quiet.mockRestore();
    vi.unstubAllGlobals();
  });
  return async (work = () => {}) => {
    await act(async () => void (await work()));
    return [root.toJSON() ?? []].flat();
  };
}
