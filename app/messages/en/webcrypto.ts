export const webcrypto = {} as const;
