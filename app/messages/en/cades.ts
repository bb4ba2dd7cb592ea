export const cades = {} as const;
