import { Command } from 'cmdk';
import { Plus } from 'lucide-react';
import { type FormEvent, useRef, useState } from 'react';
import type { ComponentInfo } from '../../../bridge/client/index.js';
import { useLive } from '../../state/live.js';
import { useGame } from '../../state/store.js';
import { parseEntity } from '../../values/parse.js';
import { useWrite } from '../../values/use-write.js';
import { Chip } from '../../widgets/chip.js';

const focus = (element: HTMLInputElement | null) => element?.focus();

function Menu({ choices, choose }: { choices: readonly ComponentInfo[]; choose(info: ComponentInfo): void }) {
  return (
    <Command label="Component to add" className="menu">
      <Command.Input ref={focus} placeholder="Find a component" />
      <Command.List>
        <Command.Empty className="muted">No such component</Command.Empty>
        {choices.map((info) => (
          <Command.Item key={info.name} value={info.name} onSelect={() => choose(info)}>
            <Chip name={info.name} />
            <span className="muted clip">
              {info.kind === 'component' ? info.fields.map(({ name }) => name).join(', ') : info.kind}
            </span>
          </Command.Item>
        ))}
      </Command.List>
    </Command>
  );
}

function TargetForm({ relation, add }: { relation: string; add(target: string): void }) {
  const [target, setTarget] = useState('');
  const submit = (event: FormEvent) => {
    event.preventDefault();
    add(target);
  };
  return (
    <form className="target-form" onSubmit={submit}>
      <Chip name={relation} />
      <input
        ref={focus}
        className="text-box mono grow"
        aria-label={`Target of ${relation}`}
        placeholder="#12"
        value={target}
        onChange={(event) => setTarget(event.target.value)}
      />
      <button type="submit" className="button">
        Add
      </button>
    </form>
  );
}

/** Offers the components that an entity lacks, and any relation, which then asks for its target. */
export function AddComponent({ id, has }: { id: string; has: readonly string[] }) {
  const game = useGame();
  const components = useLive((live) => live.components);
  const [open, setOpen] = useState(false);
  const [relation, setRelation] = useState<string>();
  const { fault, write, clear } = useWrite();
  const button = useRef<HTMLButtonElement>(null);

  const close = () => {
    setOpen(false);
    setRelation(undefined);
    clear();
    button.current?.focus();
  };
  const add = async (name: string, values: () => object) => {
    if (await write(async () => game?.add(id, { [name]: values() }))) close();
  };
  const pairWith = (typed: string) => {
    const target = parseEntity(typed);
    if (target === null) throw new Error("Type the target's id, such as #12.");
    return { [target]: {} };
  };
  const choose = ({ name, kind }: ComponentInfo) => (kind === 'relation' ? setRelation(name) : add(name, () => ({})));

  return (
    <section className="add-component" aria-label="Add component" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <button
        ref={button}
        type="button"
        className="link"
        aria-expanded={open}
        onClick={() => (open ? close() : setOpen(true))}
      >
        <Plus size={13} /> Add component
      </button>
      {open && relation === undefined && (
        <Menu
          choices={components.filter(({ name, kind }) => kind === 'relation' || !has.includes(name))}
          choose={choose}
        />
      )}
      {relation !== undefined && (
        <TargetForm relation={relation} add={(target) => add(relation, () => pairWith(target))} />
      )}
      {fault && (
        <p className="fault" role="alert">
          {fault}
        </p>
      )}
    </section>
  );
}
