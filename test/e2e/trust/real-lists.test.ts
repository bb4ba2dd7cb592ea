/** The first update, as a new user has it: the built-in address and pins, and the EU's lists of August 2026. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, beforeEach, it } from 'vitest';
import { sealwright } from '../../support/cli.js';
import { publicData, temporaryFolder } from '../../support/files.js';
import { describeInOwnNetwork } from '../support/own-network.js';
import { expect, startUser } from '../window/user.js';
import { hostsOf, listAddresses, startListServers } from './list-servers.js';

const qualified = publicData('qualified');

// The copies lack Germany's and Liechtenstein's lists, and Croatia's is from before its signers changed.
const FAILURES = {
  DE: expect.stringMatching(/status 404/),
  HR: expect.stringMatching(/does not name its signer/),
  LI: expect.stringMatching(/status 404/),
};
const TERRITORIES = 'EU AT BE BG CY CZ DK EE EL ES FI FR HU IE IS IT LT LU LV MT NL NO PL PT RO SE SI SK UK'.split(' ');

if (qualified) {
  const addresses = await listAddresses(join(qualified, 'lists'));
  const network = { file: fileURLToPath(import.meta.url), hosts: hostsOf(addresses) };
  describeInOwnNetwork('the real lists', network, () => defineTests(addresses));
} else {
  it.skip('the real lists');
}

function defineTests(addresses) {
  const signedFile = join(qualified, 'files/siva/Signature-A-HU_POL-6.asics');
  let servers;
  beforeAll(async () => void (servers = await startListServers(addresses)));
  beforeEach(() => void servers.requested.splice(0));
  afterAll(() => servers?.stop());

  it('are downloaded by the command, which then verifies a qualified signature offline', async () => {
    const env = { ...servers.env, SEALWRIGHT_HOME: temporaryFolder() };
    const verify = () => sealwright(['verify', signedFile, '--offline', '--at', '2026-08-22', '--json'], { env });
    expect((await verify()).status).toBe(2);

    const update = await sealwright(['trust', 'update', '--json'], { env });
    const [{ trustedLists, failures }] = update.json();
    expect(Object.fromEntries(failures.map(({ territory, message }) => [territory, message]))).toEqual(FAILURES);
    expect(update.status).toBe(3);
    expect(trustedLists.map(({ territory }) => territory)).toEqual(TERRITORIES);
    expect(trustedLists[0].sequenceNumber).toBe(390);
    expect(servers.requested.splice(0).sort()).toEqual([...addresses.keys()].sort());

    expect((await sealwright(['trust', 'list'], { env })).stderr).toMatch(/list of DE is missing.*404/);

    const verified = await verify();
    expect(verified.status).toBe(0);
    expect(verified.json()[0].signatures).toMatchObject([{ qualification: { level: 'qualified-signature' } }]);
    expect(servers.requested).toEqual([]);
  });

  it('are downloaded by the window, which stays in use meanwhile and then verifies offline', async () => {
    const irishList = [...addresses.keys()].find((url) => addresses.get(url).endsWith('TSL_IE.xml'));
    let release;
    servers.held.set(irishList, new Promise((resolve) => (release = resolve)));
    const user = await startUser({ env: { ...servers.env, SEALWRIGHT_NO_LIST_UPDATES: '' } });

    await expect.poll(() => servers.requested).toContain(irishList);
    await user.open(signedFile);
    await expect(user.verdict).toHaveText('Cannot be confirmed');
    await user.press('Settings');
    expect(await user.call('trustedLists')).toMatchObject({ updating: true, lists: [], error: null });
    release();
    await expect(user.button('Update now')).toBeEnabled({ timeout: 100_000 });
    const { lists, error } = await user.call('trustedLists');
    expect([lists.map(({ territory }) => territory), error]).toEqual([TERRITORIES, null]);
    await expect(user.section('EU trusted lists')).toContainText(/3 lists are missing.*Germany: .*status 404/);

    await user.window.getByLabel('Work offline').click();
    await expect(user.button('Update now')).toBeDisabled();
    await user.press('Documents');
    await user.choose('Check again');
    await expect(user.verdict).toHaveText('Valid');
    await user.sees('Qualified signature');
    expect(await user.tidyUp()).toEqual([]);
  });
}
