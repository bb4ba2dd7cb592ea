/** What can be wrong with a ZIP file and its entries. */
export const zip = {
  'zip.encrypted': '"{name}" is encrypted, which a container does not allow.',
  'zip.unknown-method': '"{name}" is compressed by method {method}, which a container does not allow.',
  'zip.damaged.compression': '"{name}" is damaged in the container: it cannot be decompressed.',
  'zip.damaged.size': '"{name}" is damaged in the container: its size is not the one stated.',
  'zip.damaged.headers': '"{name}" is damaged in the container: its two headers disagree.',
  'zip.no-directory':
    '{name} is a ZIP file that is cut off or damaged (it has no list of entries). Ask for a new copy.',
  'zip.unreadable': '{name} is a ZIP file that is cut off or damaged ({reason}). Ask for a new copy.',
  'zip.duplicate-entry': 'The container has duplicate entries named "{name}".',
  'zip.unsafe-name': 'The entry name "{name}" points outside the container.',
  'zip.special-file': '"{name}" is marked as a link, a device or a folder, so it would not be unpacked as a file.',
  'zip.other-name': 'Some programs would unpack "{name}" as "{otherName}".',
  'zip.headers-disagree': 'The two ZIP headers of "{name}" disagree.',
  'zip.second-directory': 'The container may hold a second list of entries.',
  'zip.overlap': 'Entries of the container overlap.',
  'zip.trailing-data': 'Other data follows the end of the container.',
  'zip.unlisted-data': 'The container holds data that its list of files does not show.',
  'zip.overwrite.lookalike': 'When the container is unpacked, the unsigned "{other}" can replace "{genuine}".',
  'zip.overwrite.unpredictable':
    'The unsigned "{name}" has no plain file name, so unpacking it can replace another file.',
  'zip.overwrite.short-name':
    'On Windows, the unsigned "{name}" can be the short name of a signed file, and replace it.',
  'zip.changed-while-signing': '{name} changed while it was being signed. Try again.',
} as const;
