export const xml = {} as const;
