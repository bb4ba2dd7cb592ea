export const pades = {} as const;
