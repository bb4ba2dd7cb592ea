import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/** Starts a program that answers each line of JSON with `{ result }` or `{ error }`, in order. */
export function converse([command, ...args]) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const waiting = [];
  const ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve));
  void ended.then((cause) => waiting.splice(0).forEach((answer) => answer({ error: `${command} ended: ${cause}` })));
  createInterface({ input: child.stdout }).on('line', (line) => waiting.shift()(JSON.parse(line)));
  return {
    async ask(request) {
      if (child.exitCode !== null || child.signalCode !== null) throw new Error(`${command} has ended`);
      child.stdout.ref();
      const { result, error } = await new Promise((resolve) => {
        waiting.push(resolve);
        child.stdin.write(`${JSON.stringify(request)}\n`);
      });
      if (error) throw new Error(error);
      return result;
    },
    /** Lets this process end while the program waits for more. That closes its input. */
    release() {
      for (const handle of [child, child.stdin, child.stdout]) handle.unref();
    },
    async close() {
      child.stdin.end();
      await ended;
    },
  };
}
