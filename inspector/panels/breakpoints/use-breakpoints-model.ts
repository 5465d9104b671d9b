import { useState } from 'react';
import type { BreakpointSpec } from '../../../bridge/client/index.js';
import { parseFrame } from '../../../bridge/client/parse.js';
import { systemLabel } from '../../../bridge/protocol/system-names.js';
import { runCommand } from '../../state/actions/commands.js';
import { useGame, useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { useWrite } from '../../values/use-write.js';

interface Kind {
  readonly label: string;
  readonly example: string;
  readonly takesSystem?: boolean;
  readonly spec: (text: string) => BreakpointSpec;
}

const KINDS: readonly Kind[] = [
  { label: 'When an entity starts to match', example: 'Health.hp < 0', spec: (query) => ({ kind: 'query', query }) },
  { label: 'Before a system', example: 'move', takesSystem: true, spec: (system) => ({ kind: 'system', system }) },
  { label: 'On an event', example: 'Explosion', spec: (name) => ({ kind: 'event', name }) },
  { label: 'At a frame', example: '1200', spec: (text) => ({ kind: 'frame', frame: parseFrame(text) }) },
];

/** The world's breakpoints, with how often each has fired. */
export function useBreakpointsModel() {
  const whyUnsupported = useWhyUnsupported('schedule');
  const { data } = useView('breakpoints', {});
  return {
    whyUnsupported,
    breakpoints: data ?? [],
    setEnabled: (id: number, enabled: boolean) => runCommand((game) => game.setBreakpointEnabled(id, enabled)),
    remove: (id: number) => runCommand((game) => game.removeBreakpoint(id)),
  };
}

/** The form that adds a breakpoint. Its text stays if the game refuses it. */
export function useNewBreakpointModel() {
  const game = useGame();
  const [kind, setKind] = useState(KINDS[0]);
  const [text, setText] = useState('');
  const { fault, write, clear } = useWrite();
  const systems = useView('systems', kind.takesSystem ? {} : null).data ?? [];
  return {
    suggestions: systems.map((system) => systemLabel(system, systems)),
    kinds: KINDS.map(({ label }) => label),
    example: kind.example,
    text,
    fault,
    chooseKind: (index: number) => setKind(KINDS[index]),
    editText: (typed: string) => {
      setText(typed);
      clear();
    },
    add: async () => {
      if (await write(async () => game?.addBreakpoint(kind.spec(text.trim())))) setText('');
    },
  };
}
