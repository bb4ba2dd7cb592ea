import { utilityProcess } from 'electron';
import type { BridgeLauncher } from '../../native-bridge/launcher.js';
import { say } from '../texts.js';

/** A packaged app cannot fork Node, since its RunAsNode fuse is off. */
export const utilityLauncher: BridgeLauncher = ({ script, env, onMessage, onExit }) => {
  const child = utilityProcess.fork(script, [], {
    env,
    stdio: 'ignore',
    serviceName: say('desktop.card-process-name'),
    // macOS otherwise refuses a module that its vendor signed.
    allowLoadingUnsignedLibraries: true,
  });
  let ended = false;
  child.on('message', onMessage);
  child.once('exit', (status) => {
    ended = true;
    onExit(status);
  });
  const kill = (): void => {
    try {
      // child.kill() asks politely, which a process that is stuck in native code never hears.
      if (!ended && child.pid !== undefined) process.kill(child.pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
  };
  return {
    send: (request) => child.postMessage(request),
    kill: () => (child.pid === undefined ? void child.once('spawn', kill) : kill()),
  };
};
