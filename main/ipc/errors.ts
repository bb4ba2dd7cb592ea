import { SealwrightError } from '../../app/common/errors.js';
import { message, type Message } from '../../app/messages/message.js';

export const badMessage = (reason: Message): SealwrightError => new SealwrightError('ERR_BAD_MESSAGE', reason);

export const cancelled = (): SealwrightError => new SealwrightError('ERR_CANCELLED', message('common.cancelled'));
