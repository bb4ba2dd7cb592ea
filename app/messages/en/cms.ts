export const cms = {} as const;
