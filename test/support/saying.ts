import { expect } from 'vitest';
import { inEnglish } from '../../app/messages/words.js';

/** Matches a message whose English contains `words`. */
export const saying = (words) => expect.toSatisfy((message) => inEnglish(message).includes(words), `says "${words}"`);
