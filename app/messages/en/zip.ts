export const zip = {} as const;
