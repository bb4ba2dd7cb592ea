export const pki = {} as const;
