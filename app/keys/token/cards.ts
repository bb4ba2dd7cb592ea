import { SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import { findModules } from './find-modules.js';
import { openModule } from './module.js';
import { answersTo, noSuchTokenError, theOnlyToken } from './named-tokens.js';
import { noCardError, overallStatus } from './status.js';
import type { Cards, CardStatus, ModuleOptions, TokenIdentity, TokenInfo, TokenModule } from './types.js';

/**
 * The cards that are inserted, through whichever installed module finds them. A module that fails is passed over.
 *
 * @example
 * const cards = await openCards();
 * const card = chooseIdentity(await cards.identities(), { purpose: 'signing' });
 * await sign('contract.xml', { signer: createSigner(await card.unlock(pin)) });
 * await cards.close();
 */
export async function openCards(options: Pick<ModuleOptions, 'timeoutMs'> = {}): Promise<Cards> {
  const paths = await findModules();
  if (paths.length === 0) {
    throw new SealwrightError('ERR_MODULE_NOT_FOUND', message('cards.module.none'));
  }
  const modules = await fromThoseThatAnswer(paths, (path) => openModule(path, options));
  const status = async (): Promise<CardStatus> =>
    overallStatus(await fromThoseThatAnswer(modules, (module) => module.status()));
  const tokens = async (): Promise<TokenInfo[]> =>
    (await fromThoseThatAnswer(modules, (module) => module.tokens())).flat();

  async function tokensNamed(name: string | undefined): Promise<TokenInfo[]> {
    const present = await tokens();
    if (present.length === 0) throw noCardError(await status());
    const found = present.filter((token) => answersTo(token, name));
    if (found.length === 0) throw noSuchTokenError(present, name);
    return found;
  }

  async function onlyToken(name: string | undefined): Promise<{ module: TokenModule; token: string }> {
    const { id, module } = theOnlyToken(await tokensNamed(name));
    return { module: modules.find(({ path }) => path === module)!, token: id };
  }

  return {
    tokens,
    status,
    async identities({ token } = {}) {
      const named = await (token === undefined ? tokens() : tokensNamed(token));
      const holding = modules.filter(({ path }) => named.some(({ module }) => module === path));
      return throughOneModule(await fromThoseThatAnswer(holding, (module) => module.identities({ token })));
    },
    async changePin(change) {
      const { module, token } = await onlyToken(change.token);
      return module.changePin({ ...change, token });
    },
    async unblockPin(unblocking) {
      const { module, token } = await onlyToken(unblocking.token);
      return module.unblockPin({ ...unblocking, token });
    },
    async close() {
      await Promise.all(modules.map((module) => module.close()));
    },
  };
}

/** A machine often has modules that serve no card of this user's. Only when all fail is that an error. */
async function fromThoseThatAnswer<From, To>(all: readonly From[], ask: (each: From) => Promise<To>): Promise<To[]> {
  const results = await Promise.allSettled(all.map(ask));
  const answers = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  if (answers.length === 0 && results[0]?.status === 'rejected') throw results[0].reason;
  return answers;
}

/** A certificate that several modules show is used through the first: vendors' modules are listed before OpenSC. */
function throughOneModule(byModule: readonly TokenIdentity[][]): TokenIdentity[] {
  const kept: TokenIdentity[] = [];
  for (const identities of byModule) {
    kept.push(...identities.filter(({ certificate }) => !kept.some((other) => other.certificate.equals(certificate))));
  }
  return kept;
}
