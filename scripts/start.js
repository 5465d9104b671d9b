import './build.js';

process.argv.splice(2, 0, 'demo');
await import('../dist/bridge/cli/main.js');
