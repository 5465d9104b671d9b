import { startHub } from 'tickscope/hub';

// A hub that can be started again as it was. Arguments: the port and the token.

const [port, token] = process.argv.slice(2);
console.log(`ready ${(await startHub({ port: Number(port), token })).url}`);
