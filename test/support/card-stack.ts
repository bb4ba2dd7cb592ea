/**
 * The real OpenSC and a private pcscd, with a virtual reader. Only the card and the reader's pad are emulated.
 *
 *   describe.skipIf(!hasCardStack())(...)
 *   const stack = await startCardStack({ pinPad: true });   // sets stack.env in this process too
 *   await stack.insert(createEstonianCard(ca)); stack.typeOnPad('12345');
 *   await stack.remove(); await stack.stop();
 *
 * Any program with `stack.env` reaches it, and several stacks can run at once. The card answers from this process, so
 * do not wait synchronously for a program that uses it.
 */
import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { vi } from 'vitest';
import type { EstonianCard } from './estonian-card.js';
import { available, root, temporaryFolder } from './files.js';

const VIRTUAL_READER = '/usr/lib/pcsc/drivers/serial/libifdvpcd.so';
const PCSC_HEADERS = '/usr/include/PCSC';
const NAMESPACES = [...(process.getuid?.() === 0 ? [] : ['--map-root-user']), '--mount', '--net'];
const WAIT = { timeout: 60_000, interval: 100 };

/** A file in the system's library folders. */
export function systemLibrary(name) {
  const multiarch = existsSync('/usr/lib') ? readdirSync('/usr/lib').filter((each) => each.includes('-linux-')) : [];
  return [...multiarch, '../lib64'].map((folder) => join('/usr/lib', folder, name)).find((path) => existsSync(path));
}

export const OPENSC_MODULE = systemLibrary('opensc-pkcs11.so');

export function hasCardStack() {
  const installed =
    [OPENSC_MODULE ?? '', VIRTUAL_READER, PCSC_HEADERS, '/usr/sbin/pcscd'].every(existsSync) &&
    ['/usr/sbin/ip', '/usr/bin/ip'].some(existsSync);
  return (
    available(installed, 'OpenSC, pcscd with its headers, iproute2 and vsmartcard-vpcd') &&
    available(
      spawnSync('unshare', [...NAMESPACES, 'true']).status === 0,
      'the right to make namespaces for a private pcscd',
    )
  );
}

export async function startCardStack({ pinPad = false } = {}) {
  const folder = temporaryFolder();
  const file = (name) => join(folder, name);
  for (const name of ['run', 'readers', 'no-drivers']) mkdirSync(file(name));
  const driver = buildDriver(folder, pinPad);
  const env = {
    PCSCLITE_CSOCK_NAME: file('run/pcscd/pcscd.comm'),
    SEALWRIGHT_PKCS11_MODULES: OPENSC_MODULE,
    OPENSC_CONF: file('opensc.conf'),
  };
  // Each test's card has new certificates under the same serial.
  writeFileSync(env.OPENSC_CONF, 'app default { framework pkcs15 { use_file_caching = false; } }\n');
  Object.assign(process.env, env);
  let service, slot;

  const readers = () =>
    promisify(execFile)('opensc-tool', ['--list-readers'], { env: { ...process.env, ...env } }).then(
      ({ stdout }) => stdout,
      () => '',
    );
  const untilCardPresent = (answer) =>
    vi.waitUntil(async () => new RegExp(`^0 +${answer} `, 'm').test(await readers()), WAIT);

  const stack = {
    module: OPENSC_MODULE,
    env,
    async startService({ reader = true } = {}) {
      for (const name of ['run/pcscd', 'slot', 'readers/virtual']) rmSync(file(name), { recursive: true, force: true });
      mkdirSync(file('run/pcscd'));
      const settings = [
        'FRIENDLYNAME "Test reader"',
        'DEVICENAME /dev/null:35963',
        `LIBPATH ${driver}`,
        'CHANNELID 35963',
      ];
      if (reader) writeFileSync(file('readers/virtual'), `${settings.join('\n')}\n`);
      const PATH = `${process.env.PATH}:/usr/sbin:/sbin`;
      service = spawn(
        'unshare',
        [...NAMESPACES, process.execPath, join(root, 'test/support/card-service.mjs'), folder],
        {
          env: { PATH, PAD_KEYS: file('pad-keys'), PAD_PROMPTS: file('pad-prompts') },
          stdio: ['pipe', 'ignore', 'inherit'],
        },
      );
      await vi.waitUntil(() => existsSync(env.PCSCLITE_CSOCK_NAME) && existsSync(file('slot')), WAIT);
      if (reader) await untilCardPresent('No');
    },
    async stopService() {
      slot?.destroy();
      if (service.exitCode !== null || service.signalCode !== null) return;
      service.stdin.end();
      await once(service, 'exit');
    },
    /** Takes out the card that is there first. */
    async insert(card: EstonianCard) {
      await stack.remove();
      slot = serveCard(connect(file('slot')), card);
      await untilCardPresent('Yes');
    },
    async remove() {
      slot?.destroy();
      await untilCardPresent('No');
    },
    /** What the holder enters at each prompt from now on: a PIN, `cancel` or `timeout`. The last one stays. */
    typeOnPad(...entries: string[]) {
      writeFileSync(file('pad-keys'), entries.join('\n'));
      writeFileSync(file('pad-prompts'), '');
    },
    /** The prompts since `typeOnPad`. */
    padEntries: () => statSync(file('pad-prompts')).size,
    stop: () => stack.stopService(),
  };
  stack.typeOnPad('timeout');
  await stack.startService();
  return stack;
}

function buildDriver(folder, pinPad) {
  // Under the name that the linker records for it.
  const [plain, withPad] = [join(folder, 'libifdvpcd.so.0'), join(folder, 'pin-pad.so')];
  copyFileSync(VIRTUAL_READER, plain);
  if (!pinPad) return plain;
  const linking = ['-Wl,--no-as-needed', plain, `-Wl,-rpath,${folder}`];
  const source = join(root, 'test/support/pin-pad.c');
  execFileSync('cc', ['-shared', '-fPIC', `-I${PCSC_HEADERS}`, source, '-o', withPad, ...linking]);
  return withPad;
}

/** The virtual reader's protocol: two bytes of length, then a command, or one byte that controls the power. */
function serveCard(socket, card: EstonianCard) {
  const GET_ANSWER_TO_RESET = 4;
  const send = (reply) => socket.write(Buffer.concat([Buffer.of(reply.length >> 8, reply.length & 0xff), reply]));
  let unread = Buffer.alloc(0);
  card.reset();
  socket.on('error', () => undefined);
  return socket.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 2 && unread.length >= 2 + unread.readUInt16BE()) {
      const message = unread.subarray(2, 2 + unread.readUInt16BE());
      unread = unread.subarray(2 + message.length);
      if (message.length > 1) {
        const response = card.respond(message);
        if (response) send(response);
        else socket.destroy();
      } else if (message[0] === GET_ANSWER_TO_RESET) send(card.answerToReset);
      else card.reset();
    }
  });
}
