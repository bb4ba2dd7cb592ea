import { afterAll } from 'vitest';
import { removeTemporaryFolders, temporaryFolder } from './files.js';

// No test touches the user's own state, their cards, a proxy of theirs or the EU's servers.
process.env.SEALWRIGHT_HOME = temporaryFolder();
process.env.PCSCLITE_CSOCK_NAME = `${process.env.SEALWRIGHT_HOME}/no-card-service`;
process.env.SEALWRIGHT_PKCS11_MODULES = '';
process.env.SEALWRIGHT_NO_LIST_UPDATES = '1';
for (const name of Object.keys(process.env)) if (/^(https?|all)_proxy$/i.test(name)) delete process.env[name];

afterAll(removeTemporaryFolders);
