import { bytes, each, F4, flipped, hex, MESSAGE, rejects, same, text, utf8 } from './tools.js';

const HASHES = ['SHA-1', 'SHA-224', 'SHA-256', 'SHA-384', 'SHA-512', 'SHA3-224', 'SHA3-256', 'SHA3-384', 'SHA3-512'];
const md = (hash) => hash.replace(/^(SHA|RIPEMD)-/, '$1');

const CURVES = [
  ['P-192', 'SHA-256'],
  ['P-224', 'SHA-224'],
  ['P-256', 'SHA-256'],
  ['P-256', 'SHA3-512'],
  ['P-384', 'SHA-384'],
  ['P-521', 'SHA-512'],
  ['P-521', 'SHA-224'],
  ['secp256k1', 'SHA-256'],
  ['brainpoolP160r1', 'SHA-1'],
  ['brainpoolP192r1', 'SHA-256'],
  ['brainpoolP224r1', 'SHA-224'],
  ['brainpoolP256r1', 'SHA-256'],
  ['brainpoolP320r1', 'SHA-384'],
  ['brainpoolP384r1', 'SHA-384'],
  ['brainpoolP512r1', 'SHA-512'],
];

const AGREEMENTS = [
  [{ name: 'ECDH', namedCurve: 'P-256' }, 'EC -pkeyopt ec_paramgen_curve:P-256'],
  [{ name: 'ECDH', namedCurve: 'P-521' }, 'EC -pkeyopt ec_paramgen_curve:P-521'],
  [{ name: 'ECDH', namedCurve: 'brainpoolP384r1' }, 'EC -pkeyopt ec_paramgen_curve:brainpoolP384r1'],
  [{ name: 'X25519' }, 'X25519'],
  [{ name: 'X448' }, 'X448'],
  ...Object.entries({ modp14: 'modp_2048', modp15: 'modp_3072', modp16: 'modp_4096' })
    .concat([2048, 3072, 4096].map((bits) => [`ffdhe${bits}`, `ffdhe${bits}`]))
    .map(([namedGroup, group]) => [{ name: 'DH', namedGroup }, `DH -pkeyopt group:${group}`]),
];

let rsaFiles;

async function rsaKeys(subtle, algorithm, usages) {
  rsaFiles ??= await subtle
    .generateKey({ name: 'RSA-PSS', hash: 'SHA-256', modulusLength: 2048, publicExponent: F4 }, true, ['sign'])
    .then((pair) => filesOf(subtle, pair));
  return {
    files: { ...rsaFiles, data: MESSAGE },
    privateKey: await subtle.importKey('pkcs8', rsaFiles.key, algorithm, false, [usages[0]]),
    publicKey: await subtle.importKey('spki', rsaFiles.pub, algorithm, false, [usages[1]]),
  };
}

async function filesOf(subtle, { privateKey, publicKey }) {
  return { key: await subtle.exportKey('pkcs8', privateKey), pub: await subtle.exportKey('spki', publicKey) };
}

function toDer(raw) {
  const tlv = (tag, body) => `${tag}${body.length > 254 ? '81' : ''}${hex([body.length / 2])}${body}`;
  const number = (half) =>
    tlv(
      '02',
      hex(half)
        .replace(/^(00)+/, '')
        .replace(/^(?=[89a-f])/, '00'),
    );
  return bytes(tlv('30', number(raw.slice(0, raw.byteLength / 2)) + number(raw.slice(raw.byteLength / 2))));
}

function toRaw(der, length) {
  const r = der[1] === 0x81 ? 3 : 2;
  const number = (at) =>
    hex(der.slice(at + 2, at + 2 + der[at + 1]))
      .padStart(length, '0')
      .slice(-length);
  return bytes(number(r) + number(r + 2 + der[r + 1]));
}

/** Each side accepts what the other signs, and we refuse it once changed. */
async function crossSign({ subtle, openssl }, params, { privateKey, publicKey, files }, options) {
  const ours = await subtle.sign(params, privateKey, MESSAGE);
  const isEcdsa = params.name === 'ECDSA';
  const check = `pkeyutl -verify -rawin -in data -pubin -inkey pub -keyform DER -sigfile sig ${options}`;
  same(
    text(await openssl(check, { ...files, sig: isEcdsa ? toDer(ours) : ours })),
    'Signature Verified Successfully\n',
  );
  const signed = await openssl(`pkeyutl -sign -rawin -in data -inkey key -keyform DER ${options}`, files);
  const theirs = isEcdsa ? toRaw(signed, ours.byteLength) : signed;
  const verify = (signature, data = MESSAGE) => subtle.verify(params, publicKey, signature, data);
  same(await verify(theirs), true);
  const spoiled = [
    verify(theirs, flipped(MESSAGE)),
    verify(flipped(theirs, -2)),
    verify(theirs.slice(1)),
    verify(bytes('')),
  ];
  same(await Promise.all(spoiled), [false, false, false, false]);
}

async function generated(subtle, algorithm, usages) {
  const pair = await subtle.generateKey(algorithm, true, usages);
  return { ...pair, files: { ...(await filesOf(subtle, pair)), data: MESSAGE } };
}

export const againstOpenssl = {
  ...each(
    HASHES,
    (hash) => `${hash} digests, authenticates and derives as OpenSSL does`,
    async ({ subtle, openssl }, hash) => {
      const data = new Uint8Array(1000).fill(7);
      same(await subtle.digest(hash, data), await openssl(`dgst -${md(hash)} -binary data`, { data }));
      const mac = await subtle.generateKey({ name: 'HMAC', hash }, true, ['sign']);
      const secret = await subtle.exportKey('raw', mac);
      const command = `mac -digest ${md(hash)} -macopt hexkey:${hex(secret)} -binary -in data HMAC`;
      same(await subtle.sign('HMAC', mac, data), await openssl(command, { data }));
      const kdf = `kdf -keylen 70 -binary -kdfopt digest:${md(hash)} -kdfopt salt:pepper -kdfopt`;
      for (const [name, rest] of [
        ['HKDF', 'key:seed -kdfopt info:use'],
        ['PBKDF2', 'pass:seed -kdfopt iter:9'],
      ]) {
        const key = await subtle.importKey('raw', utf8('seed'), name, false, ['deriveBits']);
        const params = { name, hash, salt: utf8('pepper'), info: utf8('use'), iterations: 9 };
        same(await subtle.deriveBits(params, key, 560), await openssl(`${kdf} ${rest} ${name}`), name);
      }
    },
  ),

  ...each(
    HASHES,
    (hash) => `RSA signatures with ${hash} pass both ways`,
    async (world, hash) => {
      const keysFor = (name) => rsaKeys(world.subtle, { name, hash }, ['sign', 'verify']);
      await crossSign(world, { name: 'RSASSA-PKCS1-v1_5' }, await keysFor('RSASSA-PKCS1-v1_5'), `-digest ${md(hash)}`);
      const saltLength = hash.endsWith('384') ? 0 : 23;
      const pss = `-digest ${md(hash)} -pkeyopt rsa_padding_mode:pss -pkeyopt rsa_pss_saltlen:${saltLength}`;
      await crossSign(world, { name: 'RSA-PSS', saltLength }, await keysFor('RSA-PSS'), pss);
    },
  ),

  ...each(
    CURVES,
    (curve, hash) => `ECDSA on ${curve} with ${hash} passes both ways`,
    async (world, namedCurve, hash) => {
      const params = { name: 'ECDSA', namedCurve, hash };
      await crossSign(world, params, await generated(world.subtle, params, ['sign', 'verify']), `-digest ${md(hash)}`);
    },
  ),

  ...each(
    ['Ed25519', 'Ed448'],
    (name) => `${name} passes both ways`,
    async (world, name) => {
      await crossSign(world, { name }, await generated(world.subtle, name, ['sign', 'verify']), '');
    },
  ),

  ...each(
    AGREEMENTS,
    (algorithm) => `${Object.values(algorithm).join(' ')} agrees with OpenSSL`,
    async ({ optional: subtle, openssl }, algorithm, kind) => {
      const { privateKey, publicKey, files } = await generated(subtle, algorithm, ['deriveBits']);
      const pem = await openssl(`genpkey -algorithm ${kind}`);
      const padding = algorithm.name === 'DH' ? '-pkeyopt dh_pad:1' : '';
      const expected = await openssl(`pkeyutl -derive -inkey pem -peerkey pub -peerform DER ${padding}`, {
        ...files,
        pem,
      });
      const spki = await openssl('pkey -in pem -pubout -outform DER', { pem });
      const peer = await subtle.importKey('spki', spki, algorithm, false, []);
      same(await subtle.deriveBits({ ...algorithm, public: peer }, privateKey), expected);
      const pkcs8 = await openssl('pkcs8 -topk8 -nocrypt -in pem -outform DER', { pem });
      const theirs = await subtle.importKey('pkcs8', pkcs8, algorithm, false, ['deriveBits']);
      same(await subtle.deriveBits({ ...algorithm, public: publicKey }, theirs), expected);
    },
  ),

  ...each(
    HASHES.slice(0, 5),
    (hash) => `RSA-OAEP with ${hash} passes both ways`,
    async ({ subtle, openssl }, hash) => {
      const { privateKey, publicKey, files } = await rsaKeys(subtle, { name: 'RSA-OAEP', hash }, [
        'decrypt',
        'encrypt',
      ]);
      const params = { name: 'RSA-OAEP', label: bytes('c0ffee') };
      const options = `-pkeyopt rsa_padding_mode:oaep -pkeyopt rsa_oaep_md:${md(hash)} -pkeyopt rsa_oaep_label:c0ffee`;
      const run = (verb, data) =>
        openssl(`pkeyutl -${verb} -in data -inkey key -keyform DER ${options}`, { ...files, data });
      same(await run('decrypt', await subtle.encrypt(params, publicKey, MESSAGE)), MESSAGE);
      const theirs = await run('encrypt', MESSAGE);
      same(await subtle.decrypt(params, privateKey, theirs), MESSAGE);
      await rejects(subtle.decrypt('RSA-OAEP', privateKey, theirs), 'OperationError');
    },
  ),

  async 'RSAES-PKCS1-v1_5 encrypts, and decrypts where the runtime allows it'({ optional: subtle, openssl }) {
    const name = 'RSAES-PKCS1-v1_5';
    const { privateKey, publicKey, files } = await rsaKeys(subtle, name, ['decrypt', 'encrypt']);
    const data = await subtle.encrypt(name, publicKey, MESSAGE);
    same(await openssl('pkeyutl -decrypt -in data -inkey key -keyform DER', { ...files, data }), MESSAGE);
    const decrypting = subtle.decrypt(name, privateKey, data);
    await decrypting.then(
      (plain) => same(plain, MESSAGE),
      () => rejects(decrypting, 'NotSupportedError'),
    );
    // With implicit rejection, bad padding gives bytes that depend only on the key and the input.
    const open = () => subtle.decrypt(name, privateKey, flipped(data, -1)).then(hex, (error) => error.name);
    const opened = await open();
    same(/^(OperationError|NotSupportedError|[0-9a-f]*)$/.test(opened) && opened !== hex(MESSAGE), true);
    same(await open(), opened);
  },

  ...each(
    [128, 192, 256],
    (length) => `AES-${length} encrypts and wraps as OpenSSL does`,
    async ({ subtle, openssl }, length) => {
      const secret = await subtle.exportKey(
        'raw',
        await subtle.generateKey({ name: 'AES-CBC', length }, true, ['encrypt']),
      );
      const iv = bytes('a6'.repeat(16));
      for (const mode of ['CBC', 'CTR']) {
        const key = await subtle.importKey('raw', secret, `AES-${mode}`, false, ['encrypt']);
        const ours = await subtle.encrypt({ name: `AES-${mode}`, iv, counter: iv, length: 64 }, key, MESSAGE);
        same(
          ours,
          await openssl(`enc -aes-${length}-${mode} -K ${hex(secret)} -iv ${hex(iv)} -in data`, { data: MESSAGE }),
        );
      }
      const kek = await subtle.importKey('raw', secret, 'AES-KW', true, ['wrapKey']);
      const wrap = `enc -id-aes${length}-wrap -K ${hex(secret)} -iv ${'a6'.repeat(8)} -in secret`;
      same(await subtle.wrapKey('raw', kek, kek, 'AES-KW'), await openssl(wrap, { secret }));
    },
  ),
};
