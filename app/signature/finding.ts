/** What a format or a rule has found about a signature. */
import { message, type Message } from '../messages/message.js';

export type Status = 'passed' | 'warning' | 'indeterminate' | 'failed' | 'skipped';

/** Why a verdict is not TOTAL_PASSED, in the terms of ETSI EN 319 102-1. */
export type SubIndication =
  | 'FORMAT_FAILURE'
  | 'HASH_FAILURE'
  | 'SIG_CRYPTO_FAILURE'
  | 'REVOKED'
  | 'EXPIRED'
  | 'NOT_YET_VALID'
  | 'SIG_CONSTRAINTS_FAILURE'
  | 'CHAIN_CONSTRAINTS_FAILURE'
  | 'CERTIFICATE_CHAIN_GENERAL_FAILURE'
  | 'CRYPTO_CONSTRAINTS_FAILURE'
  | 'CRYPTO_CONSTRAINTS_FAILURE_NO_POE'
  | 'POLICY_PROCESSING_ERROR'
  | 'TIMESTAMP_ORDER_FAILURE'
  | 'NO_SIGNING_CERTIFICATE_FOUND'
  | 'NO_CERTIFICATE_CHAIN_FOUND'
  | 'REVOKED_NO_POE'
  | 'REVOKED_CA_NO_POE'
  | 'OUT_OF_BOUNDS_NOT_REVOKED'
  | 'OUT_OF_BOUNDS_NO_POE'
  | 'REVOCATION_OUT_OF_BOUNDS_NO_POE'
  | 'NO_POE'
  | 'TRY_LATER'
  | 'SIGNED_DATA_NOT_FOUND';

export interface Finding {
  readonly status: Status;
  /** It can become the verdict's reason, so it is written for the reader of the report. */
  readonly detail: Message;
  readonly subIndication?: SubIndication;
  readonly advice?: Message;
}

const ASK_FOR_ORIGINAL = message('advice.ask-for-original');

export const passed = (detail: Message): Finding => ({ status: 'passed', detail });
export const skipped = (detail: Message): Finding => ({ status: 'skipped', detail });
export const warning = (detail: Message): Finding => ({ status: 'warning', detail });

export function indeterminate(subIndication: SubIndication, detail: Message, advice = ASK_FOR_ORIGINAL): Finding {
  return { status: 'indeterminate', subIndication, detail, advice };
}

export function failed(subIndication: SubIndication, detail: Message, advice = ASK_FOR_ORIGINAL): Finding {
  return { status: 'failed', subIndication, detail, advice };
}

/** All the faults, so that a harmless one cannot be planted to hide another; `whenSound` where there is none. */
export function faultsOr(faults: readonly Finding[], whenSound: Finding): readonly Finding[] {
  return faults.length > 0 ? faults : [whenSound];
}

/** Whether it keeps the signature from passing. */
export const blocks = ({ status }: Finding): boolean => status === 'failed' || status === 'indeterminate';
