/** What the reader of a verdict can do. */
export const advice = {
  'advice.ask-for-original': 'Do not rely on this file. Ask the signer for the original signed file.',
  'advice.ask-for-certificate':
    "Get the signer's certificate from the signer and supply it as evidence, or ask for a new signature that includes it.",
  'advice.ask-for-common-format': 'Verify it with the program that made it, or ask for a signature in a common format.',
  'advice.ask-for-standard-form': "The signer's program is at fault. Ask for a new signature in the standard form.",
  'advice.ask-for-baseline-xades': 'Ask for a new signature in XAdES baseline form.',
  'advice.ask-for-unwrapped':
    'It was probably signed before it was put into this document. Ask for the signed part as a file of its own, and verify that.',
  'advice.see-signed-version':
    'Do not rely on the document as it shows now. Look at the version that was signed, or ask the signer for it.',
  'advice.ask-for-signature': 'If you need to know who stands behind it, ask for a signature.',
  'advice.supply-timestamped-file': 'Supply the file that was timestamped, together with the timestamp.',
  'advice.ask-for-timestamped-original': 'Do not rely on this time. Ask for the original file with its timestamp.',
  'advice.verify-inner': 'Extract the file inside, and verify it on its own.',
  'advice.avoid-pdf-reader': 'Do not rely on what a PDF reader shows of it. Ask the signer for the original file.',
  'advice.ask-for-whole': 'Ask for a signature over all of it.',
  'advice.supply-the-file': 'Supply the signed file, under its original name, together with the signature.',
  'advice.treat-as-unsigned': 'Treat what was supplied as unsigned, and ask for the signature that belongs to it.',
  'advice.ask-for-signing-certificate': 'Ask for a new signature made with a signing certificate.',
  'advice.do-not-rely': 'Do not rely on this signature. Ask for a new one, made with a valid certificate.',
  'advice.find-anchor':
    'Update the EU trusted lists. If you know and trust the issuer, get its certificate from a reliable source and add it to the authorities that you trust.',
  'advice.trust-demo':
    'It is a demo certificate, without legal value. To try things out, add the demo root as a trust anchor.',
  'advice.ask-issuer': 'Do not rely on this certificate until its issuer has explained the fault.',
  'advice.ask-for-older-timestamp':
    'Ask for a copy that was timestamped before that date, or for a new signature with a valid certificate.',
  'advice.check-clock':
    "Check this computer's clock and the validation time. If they are right, ask for a new signature.",
  'advice.get-newer-evidence':
    'Verify again online to get newer revocation evidence, or ask for a copy with an archive timestamp (level LTA).',
  'advice.try-later':
    "Verify again later while online, or supply the issuer's current revocation list or OCSP response as evidence.",
  'advice.add-archive-timestamp':
    'To keep this signature verifiable, extend it with an archive timestamp (level LTA) from a current authority.',
  'advice.sign-with-current-algorithms': 'Ask for the document to be signed again with current algorithms and keys.',
  'advice.ask-for-current-certificate': 'Ask its holder for a current certificate.',
} as const;
