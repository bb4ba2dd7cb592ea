/** For tests of real host names: a network with nothing but loopback, where those names lead to the test's servers. */
import { execFile, spawnSync } from 'node:child_process';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { available, root, temporaryFile } from '../../support/files.js';

const INSIDE = 'SEALWRIGHT_TEST_OWN_NETWORK';
const UNSHARE = ['--mount', '--net', ...(process.getuid?.() === 0 ? [] : ['--map-root-user'])];

// Sockets in the file system cross namespaces, so the machine's name cache, message bus and displays are hidden too.
const PREPARE = `set -e
  PATH="$PATH:/usr/sbin:/sbin"
  ip link set lo up
  mount --bind "$1" /etc/hosts
  mount --bind "$2" /etc/nsswitch.conf
  for folder in /run/nscd /run/dbus /tmp/.X11-unix; do
    if [ -d $folder ]; then mount -t tmpfs none $folder; fi
  done
  shift 2
  exec "$@"`;

/**
 * Runs the test file `file` again in namespaces of its own, and calls `defineTests` only there. The whole runner moves
 * because Playwright talks to the app over loopback.
 */
export function describeInOwnNetwork(name, { file, hosts }, defineTests) {
  if (process.env[INSIDE]) {
    expect(Object.keys(networkInterfaces())).toEqual(['lo']);
    return describe(name, defineTests);
  }
  const hostsFile = temporaryFile('hosts', ['localhost', ...hosts].map((host) => `127.0.0.1 ${host}\n`).join(''));
  const switchFile = temporaryFile('nsswitch.conf', 'passwd: files\ngroup: files\nhosts: files\n');
  const enter = [...UNSHARE, 'sh', '-c', PREPARE, 'sh', hostsFile, switchFile];
  const permitted = spawnSync('unshare', [...enter, 'true']).status === 0;

  test.skipIf(!available(permitted, 'a network namespace: unshare, ip and the right to use them'))(
    name,
    async () => {
      const runner = [process.execPath, join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--project', 'e2e', file];
      const options = { cwd: root, env: { ...process.env, [INSIDE]: '1' }, timeout: 400_000 };
      const { error, output } = await new Promise((resolve) => {
        execFile('unshare', [...enter, ...runner], options, (error, stdout, stderr) =>
          resolve({ error, output: stdout + stderr }),
        );
      });
      console.info(output);
      expect(error?.signal ?? error?.code ?? 0, 'how the run inside ended').toBe(0);
    },
    420_000,
  );
}
