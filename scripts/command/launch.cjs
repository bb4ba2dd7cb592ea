// Runs command.cjs from the bytecode that the build saved, which halves a cold start.
// Another version of V8 rejects that bytecode and compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'command.cjs');
// Loading bytecode takes time too, and verifying needs little of what signing does.
const bytecodeFile = join(__dirname, process.argv[2] === 'verify' ? 'verify.bytecode' : 'command.bytecode');

const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined,
});
const entries = {};
script.runInThisContext()(entries, require, __filename, __dirname);

module.exports = { entries, script, bytecodeFile };
