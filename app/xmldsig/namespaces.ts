export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const DSIG_11 = 'http://www.w3.org/2009/xmldsig11#';
export const DSIG_MORE_2001 = 'http://www.w3.org/2001/04/xmldsig-more#';
export const DSIG_MORE_2007 = 'http://www.w3.org/2007/05/xmldsig-more#';
export const DSIG_MORE_2021 = 'http://www.w3.org/2021/04/xmldsig-more#';
export const EXCLUSIVE_C14N = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const FILTER_2 = 'http://www.w3.org/2002/06/xmldsig-filter2';
export const XADES_132 = 'http://uri.etsi.org/01903/v1.3.2#';
export const XADES_141 = 'http://uri.etsi.org/01903/v1.4.1#';

/** Any version of XAdES. */
export const isXadesNamespace = (uri: string): boolean => /^http:\/\/uri\.etsi\.org\/01903\/v[\d.]+#$/.test(uri);

/** Whether elements of this namespace belong to a signature's own structure. */
export function isSignatureNamespace(uri: string): boolean {
  const known = [DSIG, DSIG_11, DSIG_MORE_2001, DSIG_MORE_2007, DSIG_MORE_2021, EXCLUSIVE_C14N, FILTER_2];
  return known.includes(uri) || isXadesNamespace(uri);
}
