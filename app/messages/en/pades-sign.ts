export const padesSign = {} as const;
