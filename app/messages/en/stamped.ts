/** What only a timestamp file can be found to have. */
export const stamped = {
  'stamped.damaged': '{name} is a damaged timestamp file: {reason}.',
  'stamped.no-token': 'it holds no timestamp',
  'stamped.unknown-version': 'its version is unknown',
  'stamped.refused': '{name} holds no timestamp: the authority refused the request.',
  'stamped.refused-saying': '{name} holds no timestamp: the authority refused the request, saying "{text}"',
  'stamped.waiting': '{name} holds no timestamp: the authority answered that the request is still waiting.',
  'stamped.other-evidence': '{name} proves its time by an evidence record or by other means, which are not supported.',
  'stamped.unknown-hash': 'It is made with an unsupported hash algorithm, so it was not compared with its data.',
  'stamped.not-supplied': 'The file that it is for was not supplied, so the two were not compared.',
  'stamped.other-data': 'It does not match {name}: that file has changed, or the timestamp is for another.',
  'stamped.content-changed': 'It does not match {name}, which the timestamp file holds.',
  'stamped.broken-chain': 'It does not match the timestamp before it, which it should renew.',
  'stamped.unprotected-name': "The timestamp covers the file's content, but not the name and type given for it.",
  'stamped.trailing-data':
    '{count, plural, one {{count} byte follows} other {{count} bytes follow}} the timestamp, and nothing covers that.',
} as const;
