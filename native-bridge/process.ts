// The process in which a vendor's PKCS#11 module runs, and may crash or hang.
import { Worker } from 'node:worker_threads';
import {
  fromHandle,
  importBindings,
  loadModule,
  optional,
  toHandle,
  type Bindings,
  type Cryptoki,
} from './cryptoki.js';
import { generateKey } from './generate-key.js';
import { findKeys, readCertificates } from './objects.js';
import { readerState } from './pcsc.js';
import { initPin, login, setPin } from './pins.js';
import { BridgeError, type Operations, type Reply, type Request } from './protocol.js';
import { isLoggedIn, isPresent, listSlots, openSession, readToken, unpadded, usesReaders } from './slots.js';
import { useKey } from './use-key.js';

/** What Electron's utilityProcess has in place of `process.send`. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: Request }) => void): void;
  postMessage(reply: Reply): void;
}

const bindings = importBindings();
let cryptoki: Cryptoki;

const operations = (imported: Bindings): Operations => ({
  load({ path, initString }) {
    cryptoki = loadModule(imported, path, initString);
    return { manufacturer: unpadded(optional(() => cryptoki.api.C_GetInfo())?.manufacturerID ?? '') };
  },
  unload,
  slots: ({ restart }) => listSlots(cryptoki, restart),
  token: (slot) => readToken(cryptoki, slot),
  isPresent: (slot) => isPresent(cryptoki, slot),
  readerState: () => (imported.koffi && usesReaders(cryptoki) ? readerState(imported.koffi) : 'no-card'),
  certificates: (slot) => readCertificates(cryptoki, slot),
  openSession({ slot, write }) {
    const session = openSession(cryptoki, slot, write);
    return { session: toHandle(session), loggedIn: isLoggedIn(cryptoki, session) };
  },
  closeSession: (session) => void optional(() => cryptoki.api.C_CloseSession(fromHandle(session))),
  login({ session, pin, asOfficer }) {
    login(cryptoki, fromHandle(session), asOfficer ? cryptoki.ck.CKU_SO : cryptoki.ck.CKU_USER, pin);
  },
  setPin: ({ session, oldPin, newPin }) => setPin(cryptoki, fromHandle(session), oldPin, newPin),
  initPin: ({ session, newPin }) => initPin(cryptoki, fromHandle(session), newPin),
  logout: (session) => void optional(() => cryptoki.api.C_Logout(fromHandle(session))),
  keys: ({ session, ...query }) => findKeys(cryptoki, fromHandle(session), query),
  useKey: (use) => useKey(cryptoki, use),
  generateKey: (order) => generateKey(cryptoki, order),
});

function unload(): void {
  optional(() => cryptoki?.api.C_Finalize());
}

async function answer({ operation, argument }: Request): Promise<Reply> {
  try {
    return { result: operations(await bindings)[operation](argument as never) };
  } catch (error) {
    return { failure: error instanceof BridgeError ? error.failure : { kind: 'internal', detail: String(error) } };
  }
}

const { parentPort } = process as unknown as { parentPort?: ParentPort };
if (parentPort) {
  parentPort.on('message', async ({ data }) => parentPort.postMessage(await answer(data)));
} else {
  process.on('message', async (request: Request) => process.send?.(await answer(request)));
  process.on('disconnect', () => {
    unload();
    // Not process.exit: a module's own threads and exit handlers could hold it up for ever.
    process.kill(process.pid, 'SIGKILL');
  });
  // If the parent is killed while this thread is stuck in the module, only another thread can notice.
  const watchdog = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 2000)`;
  new Worker(watchdog, { eval: true }).unref();
}
