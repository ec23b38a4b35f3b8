// Preloaded into one run of dist/cli.js by the build. It saves the bytecode, and lists the files loaded.
const { writeFileSync } = require('node:fs');

process.on('exit', () => {
  writeFileSync('dist/main.cache', require('../dist/cli.js').createCachedData());
  console.error(Object.keys(require.cache).join('\n'));
});
