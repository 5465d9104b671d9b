import { startGame } from './test-game.js';

const game = startGame(JSON.parse(process.argv[2]));
process.on('message', ([name, argument]) => process.send({ result: game[name](argument) }));
process.on('disconnect', () => process.exit());
process.send('ready');
