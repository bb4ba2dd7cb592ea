import { Command } from 'commander';
import { toErrorData } from '../common/errors.js';
import { VERSION } from '../common/package-files.js';
import { printable } from '../common/text.js';
import { LEVELS, PACKAGINGS } from '../signature/choices.js';
import { PROFILES } from '../formats/xades/profiles.js';
import * as flags from './flags.js';
import type { ExitStatus } from './status.js';
import { printJson } from './terminal.js';

const EXIT_HELP = `
Exit status: 0 done, or every signature passed; 1 a signature failed; 2 indeterminate; 3 could not do it.
A password or PIN comes from a hidden prompt, --secret-file or SEALWRIGHT_SECRET.`;

type Handler = (...args: never[]) => Promise<ExitStatus>;

/** The command line's grammar. A command's code is loaded only when it runs. */
export function createProgram(finish: (status: ExitStatus) => void): Command {
  const run =
    <Name extends string>(load: () => Promise<Record<Name, Handler>>, name: Name) =>
    async (...args: unknown[]): Promise<void> => {
      try {
        finish(await (await load())[name](...(args as never[])));
      } catch (error) {
        // A fault before any file's turn, such as a wrong password, is each file's result.
        const command = args.at(-1) as Command;
        if (command.opts().json) for (const file of command.args) printJson({ file, error: toErrorData(error) });
        throw error;
      }
    };
  const signing = (): Promise<typeof import('./commands/sign.js')> => import('./commands/sign.js');
  const pins = (): Promise<typeof import('./commands/pin.js')> => import('./commands/pin.js');
  const trust = (): Promise<typeof import('./commands/trust.js')> => import('./commands/trust.js');

  const program = new Command('sealwright')
    .description('Sign and verify XML, PDF and CMS files and ASiC containers.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
    .addHelpText('after', EXIT_HELP);

  const sign = program
    .command('sign <files...>')
    .description('sign each file; with -o, sign them all with one signature')
    .addOption(flags.choice('--packaging <form>', 'enveloped for XML and asice for the rest by default', PACKAGINGS))
    .addOption(flags.choice('--profile <name>', 'a national profile', Object.keys(PROFILES)))
    .option('--parent <xpath>', 'the element that receives an enveloped signature')
    .option('--sole-signer', 'use the plain enveloped transform, which leaves no room for a second signer')
    .option('--out-dir <folder>', 'where to write the signed files');
  flags.withPdfFlags(flags.withSigningFlags(sign)).action(run(signing, 'signCommand'));

  const countersign = program
    .command('countersign <file>')
    .description('sign an existing signature')
    .option('--signature <id>', 'which one, when there are several; in a CMS file, its number');
  flags.withSigningFlags(countersign).action(run(signing, 'countersignCommand'));

  const extend = program
    .command('extend <file>')
    .description('add timestamps and evidence, so that signatures last')
    .option('--signature <id>', 'only this signature');
  const level = flags.choice('--level <level>', 'the level to reach', LEVELS.slice(1)).makeOptionMandatory();
  flags
    .withWritingFlags(flags.withPasswordFlag(extend), level)
    .action(run(() => import('./commands/extend.js'), 'extendCommand'));

  const verify = program
    .command('verify <files...>')
    .description('say whether signatures can be relied on')
    .option('--detached <file>', 'data that a detached signature signs; repeatable', flags.repeatable)
    .option('--require-whole', 'exit with 2 unless a passing signature covers all of the content')
    .option('--timestamps-only', 'accept a file that has timestamps and no signature; otherwise it exits with 3')
    .option('--password-file <file>', "read an encrypted PDF's password from a file, or - for standard input")
    .option('--json', 'print one line of JSON for each file')
    .option('--checks', 'list every check')
    .option('--report <file.html>', 'also write a printable report')
    .option('--force', 'overwrite the report if it exists');
  flags.withTrustFlags(verify).action(run(() => import('./commands/verify.js'), 'verifyCommand'));

  program
    .command('extract <files...>')
    .description('save the signed content of a .p7m, a .tsd, a container or an enveloping signature, without verifying')
    .option('--out-dir <folder>', 'where to write the files; beside each input by default')
    .option('--force', 'overwrite files that exist')
    .option('--json', 'print one line of JSON for each file')
    .action(run(() => import('./commands/extract.js'), 'extractCommand'));

  const cert = program
    .command('cert <files...>')
    .description('validate certificates on their own')
    .option('--json', 'print one line of JSON for each file')
    .option('--checks', 'list every check');
  flags.withTrustFlags(cert).action(run(() => import('./commands/cert.js'), 'certCommand'));

  const keys = program
    .command('keys')
    .description('list the keys in a file or on a card; by default, on every card found')
    .option('--json', 'print one line of JSON for each file or module');
  flags.withKeyFlags(keys).action(run(() => import('./commands/keys.js'), 'keysCommand'));

  const login = program
    .command('login')
    .description('print a Web eID token for a web service')
    .requiredOption('--origin <url>', "the service's origin, such as https://example.org")
    .requiredOption('--nonce <text>', 'the challenge that the service made');
  flags.withKeyFlags(login).action(run(() => import('./commands/login.js'), 'loginCommand'));

  const pin = program.command('pin').description("show, change and unblock a card's PINs");
  const pinStatus = pin.command('status').description('show the state of each PIN').option('--json', 'print JSON');
  flags.withModuleFlags(pinStatus).action(run(pins, 'pinStatusCommand'));
  const change = pin
    .command('change')
    .description('change a PIN; the new one comes from a prompt or SEALWRIGHT_NEW_SECRET')
    .option('--secret-file <file>', 'read the present PIN from a file, or - for standard input');
  flags.withModuleFlags(change).action(run(pins, 'changePinCommand'));
  const unblock = pin
    .command('unblock')
    .description('set a new PIN with the PUK; the new one comes from a prompt or SEALWRIGHT_NEW_SECRET')
    .option('--secret-file <file>', 'read the PUK from a file, or - for standard input');
  flags.withModuleFlags(unblock).action(run(pins, 'unblockPinCommand'));

  const store = program.command('trust').description('manage your trust anchors and the EU trusted lists');
  store.command('list').description('show them').option('--json', 'print JSON').action(run(trust, 'listCommand'));
  store.command('add <certs...>').description('trust these certificates').action(run(trust, 'addCommand'));
  store
    .command('remove <anchors...>')
    .description('stop trusting anchors, given by fingerprint or certificate file')
    .action(run(trust, 'removeCommand'));
  store
    .command('update')
    .description('download and verify the EU trusted lists')
    .option('--url <url>', 'another address for the list of lists')
    .option(
      '--signer <cert>',
      'a certificate that may sign it, in place of the pinned ones; repeatable',
      flags.repeatable,
    )
    .option('--json', 'print JSON')
    .action(run(trust, 'updateCommand'));

  program
    .command('demo')
    .description('sign and verify a sample contract with a demo key, which has no legal value')
    .option('--out-dir <folder>', 'where to leave the files; a new temporary folder by default')
    .action(run(() => import('./commands/demo.js'), 'demoCommand'));
  return program;
}
