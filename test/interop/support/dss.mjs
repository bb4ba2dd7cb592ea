import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onPath } from '../../../scripts/lib/run.mjs';
import { cachedFolder, setUpWith } from './cache.mjs';
import { converse } from './json-lines.mjs';

const sources = fileURLToPath(new URL('../dss', import.meta.url));
const COPY_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies';

const JVM_OPTIONS = [
  // A short run ends before the optimising compiler pays for itself.
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  // Bouncy Castle tests every RSA modulus for being prime, and the trusted lists hold thousands.
  '-Dorg.bouncycastle.rsa.max_mr_tests=0',
];

export const canRunDss = () => ['java', 'javac', 'mvn'].every(onPath);

/** The class path of a Maven project's dependencies, downloaded at first use. */
async function mavenClassPath(name, pom) {
  const jars = await cachedFolder(name, [pom], (folder) =>
    setUpWith('mvn', ['-q', '-B', '-f', pom, COPY_JARS, `-DoutputDirectory=${folder}`]),
  );
  return join(jars, '*');
}

/** The command line of the harness, built at first use. Request.java describes its input. */
export async function dssCommand(jvmOptions = []) {
  const jars = await mavenClassPath('dss-jars', join(sources, 'pom.xml'));
  const files = readdirSync(sources).map((name) => join(sources, name));
  const java = files.filter((file) => file.endsWith('.java'));
  const classes = await cachedFolder('dss-harness', [join(sources, 'pom.xml'), ...java], (folder) =>
    setUpWith('javac', ['-cp', jars, '-d', folder, ...java]),
  );
  return ['java', ...jvmOptions, '-cp', [classes, jars].join(delimiter), 'Harness'];
}

let harness;

/**
 * The verbs that verify give a list of verdicts; the others write `output`. Every test file of a worker gets the same
 * JVM: `close` leaves it for the next file, and it ends with the worker.
 */
export async function startDss() {
  const { ask, release } = await (harness ??= dssCommand(JVM_OPTIONS).then(converse));
  const verb = (name) => (files, request) => ask({ verb: name, files: [files].flat(), ...request });
  return {
    verify: verb('verify'),
    verifyTimestamps: verb('verifyTimestamps'),
    sign: verb('sign'),
    countersign: verb('countersign'),
    extend: verb('extend'),
    timestamp: verb('timestamp'),
    brokenPdfRules: verb('brokenPdfRules'),
    close: release,
  };
}
