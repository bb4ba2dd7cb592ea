/** Whether a name, unpacked as it is, could land outside the chosen folder on some system. */
export function isUnsafeName(name: string): boolean {
  return name === '' || /^(?:[/\\]|[a-z]:)|\0/i.test(name) || name.split(/[/\\]/).includes('..');
}

/** Whether Windows takes a file of this name, in any folder, for a device. */
export function isDeviceName(name: string): boolean {
  return /^(?:con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i.test(name);
}

/** The last part of an entry's name, made into a plain file name that every system accepts. */
export function safeFileName(name: string): string {
  const last = name.split(/[/\\]/).findLast(Boolean) ?? '';
  const plain = last.replace(/[\p{Cc}\p{Bidi_Control}<>:"|?*]/gu, '_').replace(/[. ]$/, '_');
  const characters = [...plain];
  // File systems allow 255 bytes; the end is kept because it holds the extension.
  while (Buffer.byteLength(characters.slice(-240).join('')) > 240)
    characters.splice(0, Math.max(1, characters.length - 240));
  const short = characters.slice(-240).join('');
  return short === '' || short.startsWith('.') || isDeviceName(short) ? `_${short}` : short;
}
