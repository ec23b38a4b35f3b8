#!/usr/bin/env node
// Becomes dist/cli.js. It runs dist/main.js with the bytecode that the build saved. V8 ignores
// bytecode from another version of itself, and compiles the source instead.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const filename = join(__dirname, 'main.js');
const cache = join(__dirname, 'main.cache');
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;

module.exports = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
module.exports.runInThisContext()(require, pathToFileURL(filename).href);
