export const signScreen = {} as const;
