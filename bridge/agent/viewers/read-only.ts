import type { CommandName } from '../../protocol/commands.js';

export const READ_ONLY = 'This world is read-only: its game passed readOnly to inspect().';

/** The commands that leave a game as it is. Any that is added later is refused until it is listed here. */
const READ_COMMANDS = new Set<CommandName>(['record', 'saveWorld', 'getPart', 'cancelFiles', 'pick', 'highlight']);

export const changesGame = (command: CommandName): boolean => !READ_COMMANDS.has(command);
