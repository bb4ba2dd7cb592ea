import { fork } from 'node:child_process';
import type { Reply, Request } from './protocol.js';

export interface BridgeLaunch {
  readonly script: string;
  readonly env: NodeJS.ProcessEnv;
  onMessage(reply: Reply): void;
  /** `how` is the exit status, or else a signal's name or the system's error. */
  onExit(how: number | string): void;
}

export interface BridgeProcess {
  send(request: Request): void;
  /** Must work on a process that is stuck in native code. */
  kill(): void;
}

/** Starts the script with no standard streams: vendors' modules print to them. */
export type BridgeLauncher = (launch: BridgeLaunch) => BridgeProcess;

export const forkLauncher: BridgeLauncher = ({ script, env, onMessage, onExit }) => {
  const child = fork(script, [], {
    env,
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.on('message', onMessage);
  child.on('close', (status, signal) => onExit(signal ?? status!));
  child.on('error', (error) => onExit(error.message));
  // Only a call in flight, through its timer, keeps this process alive.
  child.unref();
  child.channel?.unref();
  return {
    // A failed write means that the process is gone, and its exit says why.
    send: (request) => child.send(request, () => undefined),
    kill: () => child.kill('SIGKILL'),
  };
};
