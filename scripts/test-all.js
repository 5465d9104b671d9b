process.env.TICKSCOPE_ALL_TESTS = '1';
await import('./test.js');
