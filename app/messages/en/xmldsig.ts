export const xmldsig = {} as const;
