// The entry point for a project without `"type": "module"`. There, Vite 4 and 5 load the config with `require`, and
// refuse a package that has only ES modules, although Node can require one.
module.exports = require('./index.js');
