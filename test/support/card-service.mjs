// Usage, in new mount and network namespaces: node card-service.mjs FOLDER
// Runs pcscd with FOLDER as its /run, and joins each connection to FOLDER/slot to the virtual reader's port, which is
// private to the namespace. It ends with its standard input, so it never outlives the test.
import { execFileSync, spawn } from 'node:child_process';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';

const READER_PORT = 35963;
const [folder] = process.argv.slice(2);

execFileSync('ip', ['link', 'set', 'lo', 'up']);
// The reader sends a message's length and its body apart, and would wait 40 ms for the first to be acknowledged.
execFileSync('ip', ['route', 'replace', 'local', '127.0.0.1', 'dev', 'lo', 'table', 'local', 'quickack', '1']);
execFileSync('mount', ['--bind', join(folder, 'run'), '/run']);
// Without its USB drivers, pcscd leaves the machine's real readers alone.
execFileSync('mount', ['--bind', join(folder, 'no-drivers'), '/usr/lib/pcsc/drivers']);

// From version 2 pcscd asks polkit, which is out of reach here.
const polkit = execFileSync('pcscd', ['--help']).includes('--disable-polkit') ? ['--disable-polkit'] : [];
const pcscd = spawn('pcscd', ['--foreground', '--config', join(folder, 'readers'), ...polkit], { stdio: 'ignore' });
pcscd.on('exit', () => process.exit());
process.stdin.on('end', () => pcscd.kill('SIGKILL')).resume();

createServer((card) => {
  const reader = connect({ host: '127.0.0.1', port: READER_PORT, noDelay: true });
  pipeline(card, reader, card, () => reader.destroy());
}).listen(join(folder, 'slot'));
