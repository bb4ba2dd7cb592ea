export const cadesSign = {} as const;
