import { dirname } from 'node:path';
import { toErrorData } from '../../common/errors.js';
import { extractSparing, SparedFiles, type ExtractionResult } from '../../verbs/extract.js';
import { EXIT, type ExitStatus } from '../status.js';
import { print, printJson, reportFailure, say } from '../terminal.js';

interface ExtractFlags {
  readonly outDir?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export async function extractCommand(files: string[], { outDir, force, json }: ExtractFlags): Promise<ExitStatus> {
  const spared = new SparedFiles(files);
  let status: ExitStatus = EXIT.done;
  let notice: string | undefined;
  for (const file of files) {
    try {
      const result = await extractSparing(file, { outDir: outDir ?? dirname(file), overwrite: force }, spared);
      reportExtracted(result, json);
      notice = result.notice;
    } catch (error) {
      reportFailure({ file, error: toErrorData(error) }, json);
      status = EXIT.couldNot;
    }
  }
  if (notice && !json) print(`${notice} Use "sealwright verify".`);
  return status;
}

function reportExtracted(result: ExtractionResult, json: boolean | undefined): void {
  const { file, files, leftOut } = result;
  const what = { signature: 'signed content', timestamp: 'timestamped, unsigned content' };
  if (json) printJson(result);
  else for (const { output, protection } of files) print(`${output}: ${what[protection]} of ${file}, not verified.`);
  for (const name of leftOut) say(`Warning: ${file}: nothing covers ${name}, so it was not extracted.`);
}
