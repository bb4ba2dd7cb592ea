import { toErrorData } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import { badMessage } from './errors.js';
import type { Reply, WireCalls } from './channels.js';
import { SCHEMAS } from './schemas.js';

export type CallName = keyof WireCalls;

export type Handlers = {
  readonly [Name in CallName]: (
    ...args: Parameters<WireCalls[Name]>
  ) => ReturnType<WireCalls[Name]> | Promise<ReturnType<WireCalls[Name]>>;
};

/** Checks a window's call against its schema, and only then finds and runs its handler. */
export async function dispatch(
  name: unknown,
  args: unknown,
  handlerFor: (name: CallName) => Promise<Handlers[CallName]>,
): Promise<Reply> {
  try {
    if (typeof name !== 'string' || !Object.hasOwn(SCHEMAS, name))
      throw badMessage(message('desktop.refused.unknown-call'));
    const parsed = SCHEMAS[name as CallName].safeParse(args);
    if (!parsed.success) {
      const field = parsed.error.issues[0]?.path.findLast((step) => typeof step === 'string');
      throw badMessage(
        field
          ? message('desktop.refused.field', { field, call: name })
          : message('desktop.refused.argument', { call: name }),
      );
    }
    const handler = (await handlerFor(name as CallName)) as (...values: unknown[]) => unknown;
    return { value: await handler(...parsed.data) };
  } catch (error) {
    return { error: toErrorData(error) };
  }
}
