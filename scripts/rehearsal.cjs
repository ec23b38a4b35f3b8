// Preloaded into one run of dist/cli.js by the build.
const { writeFileSync } = require('node:fs');

process.on('exit', () => {
  writeFileSync('dist/main.cache', require('../dist/cli.js').createCachedData());
});
